//! The order in which definitions can be evaluated.

/// The strongly connected components of a graph, each after those that it depends on (Kosaraju).
pub(super) fn components(dependencies: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut dependents = vec![Vec::new(); dependencies.len()];
    for (node, needed) in dependencies.iter().enumerate() {
        needed.iter().for_each(|&needed| dependents[needed].push(node));
    }
    let finished = search(&dependents, 0..dependencies.len()).concat();
    search(dependencies, finished.into_iter().rev())
}

/// From each start not yet reached, the nodes that a depth-first search newly reaches, as it leaves
/// them.
fn search(edges: &[Vec<usize>], starts: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
    let mut seen = vec![false; edges.len()];
    let mut is_new = |node: usize| !std::mem::replace(&mut seen[node], true);
    let mut trees = Vec::new();
    for start in starts {
        if !is_new(start) {
            continue;
        }
        let (mut path, mut tree) = (vec![(start, edges[start].iter())], Vec::new());
        while let Some((node, rest)) = path.last_mut() {
            match rest.find(|&&next| is_new(next)) {
                Some(&next) => path.push((next, edges[next].iter())),
                None => {
                    tree.push(*node);
                    path.pop();
                }
            }
        }
        trees.push(tree);
    }
    trees
}
