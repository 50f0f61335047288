//! The `safe` items of `extern` blocks, which the parser leaves as bare tokens.

use proc_macro2::TokenTree;
use quote::{ToTokens, quote};
use syn::ForeignItem;

fn is_word(tree: &TokenTree, words: &[&str]) -> bool {
    matches!(tree, TokenTree::Ident(word) if words.iter().any(|known| word == known))
}

/// The item as it would be without `safe`.
pub fn plain(item: &ForeignItem) -> ForeignItem {
    let trees = item.to_token_stream().into_iter().filter(|tree| !is_word(tree, &["safe"]));
    syn::parse2(trees.collect()).unwrap_or_else(|_| item.clone())
}

/// Changes an item by way of its [`plain`] form.
pub fn edit(item: &mut ForeignItem, change: impl FnOnce(&mut ForeignItem)) {
    if !item.to_token_stream().into_iter().any(|tree| is_word(&tree, &["safe"])) {
        return change(item);
    }
    let mut plain = plain(item);
    change(&mut plain);
    let mut before: Vec<_> = plain.into_token_stream().into_iter().collect();
    let keyword = before.iter().position(|tree| is_word(tree, &["fn", "static"]));
    let after = before.split_off(keyword.unwrap_or(0));
    *item = ForeignItem::Verbatim(quote!(#(#before)* safe #(#after)*));
}
