//! Reading a library's files into one tree, without the code that a judge does not compile.

use std::path::Path;

use syn::visit_mut::VisitMut;
use syn::{File, Item};

use super::Result;
use super::cfg::Configure;

pub fn load(root: &Path) -> Result<File> {
    let items = read(root, root.parent().unwrap_or(root))?;
    Ok(File { shebang: None, attrs: Vec::new(), items })
}

/// The items of a file, whose modules are in `folder`.
fn read(path: &Path, folder: &Path) -> Result<Vec<Item>> {
    let within = |problem: String| format!("{}: {problem}", path.display());
    let text = std::fs::read_to_string(path).map_err(|error| within(error.to_string()))?;
    let File { attrs, items, .. } =
        syn::parse_file(&text).map_err(|error| within(error.to_string()))?;
    // As a module, so that a condition at the top of the file can remove it all.
    let mut module: syn::ItemMod = syn::parse_quote!(
        mod file {}
    );
    (module.attrs, module.content) = (attrs, Some((Default::default(), items)));
    let mut file = File { shebang: None, attrs: Vec::new(), items: vec![module.into()] };
    Configure::run(|configure| configure.visit_file_mut(&mut file)).map_err(within)?;
    let Some(Item::Mod(syn::ItemMod { attrs, content: Some((_, mut items)), .. })) =
        file.items.pop()
    else {
        return Ok(Vec::new());
    };
    fill_modules(&mut items, folder)?;
    if !attrs.is_empty() {
        items = items.iter().map(|item| syn::parse_quote!(#(#attrs)* #item)).collect();
    }
    Ok(items)
}

fn fill_modules(items: &mut [Item], folder: &Path) -> Result<()> {
    for item in items {
        let Item::Mod(module) = item else { continue };
        let folder = folder.join(module.ident.to_string());
        if let Some((_, items)) = &mut module.content {
            fill_modules(items, &folder)?;
        } else {
            let file = Some(folder.with_extension("rs")).filter(|file| file.exists());
            let items = read(&file.unwrap_or_else(|| folder.join("mod.rs")), &folder)?;
            (module.content, module.semi) = (Some((Default::default(), items)), None);
        }
    }
    Ok(())
}
