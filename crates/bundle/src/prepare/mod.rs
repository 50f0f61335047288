//! Turning a library into the form that bundles are cut from. The build script runs this.
//!
//! That form is one module, valid in editions 2021 and 2024, with no macros of its own and no
//! conditions but those on the target. Each name is [marked](crate::syntax::mark) with what it
//! refers to, and the module `exports` gives the public names.

mod cfg;
mod compiler;
mod dissolve;
mod edition;
mod expand;
mod flatten;
mod foreign;
mod formats;
mod lifetimes;
mod load;
mod macro_rules;
mod members;
mod resolve;
mod scopes;
mod stand_in;
mod tidy;

use std::path::Path;

use syn::visit_mut::VisitMut;

use crate::syntax::tokens;

/// An error describes what cannot be bundled.
type Result<T> = std::result::Result<T, String>;

/// Prepares the library whose root is the file `root`. The compiler works in the folder `scratch`.
pub fn prepare(root: &Path, scratch: &Path) -> Result<String> {
    let compiler = compiler::Compiler::new(scratch);
    let mut library = load::load(root)?;
    expand::expand(&mut library)?;
    tidy::Tidy.visit_file_mut(&mut library);
    lifetimes::capture(&mut library);
    edition::Lower::default().visit_file_mut(&mut library);
    members::mark(&mut library, &compiler)?;
    let resolved = resolve::resolve(library)?;
    let flat = flatten::flatten(resolved, &compiler)?;
    Ok(tokens::flatten(&flat).join(" "))
}

/// The start of some code, for an error message.
fn excerpt(code: &dyn quote::ToTokens) -> String {
    tokens::flatten(code).into_iter().take(24).collect::<Vec<_>>().join(" ")
}

/// Visitor methods that see into the standard macros. Others have been expanded, or refused.
macro_rules! visit_std_macros {
    () => {
        fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
            _ = crate::syntax::std_macros::visit(self, call);
        }
    };
}
use visit_std_macros;

/// Visitor methods that keep in `self.conditions` the `cfg` attributes over the current node.
macro_rules! track_conditions {
    ($($method:ident: $node:ident),*) => {
        fn visit_attribute_mut(&mut self, attribute: &mut syn::Attribute) {
            if attribute.path().is_ident("cfg") {
                self.conditions.push(attribute.clone());
            }
        }
        $(fn $method(&mut self, node: &mut syn::$node) {
            let outer = self.conditions.len();
            syn::visit_mut::$method(self, node);
            self.conditions.truncate(outer);
        })*
    };
}
use track_conditions;
