//! Expanding the library's own macros, so that what they generate can be pruned like the rest.

use std::rc::Rc;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Expr, ImplItem, Item, Macro, Stmt, TraitItem, parse_quote};

use super::cfg::{Configure, Truth, for_judge};
use super::macro_rules::Rules;
use super::{Result, excerpt, formats};
use crate::syntax::std_macros;

/// The compiler's own limit on macros that call macros.
const DEPTH_MAX: usize = 128;

/// Names the constant that is left where a block defined a macro, with the macro's number after it.
pub const DEFINITION_SITE: &str = "definition_site_";

/// The expansion that wrote a word. Its variables are apart from those of other expansions.
#[derive(Clone, Copy, PartialEq)]
pub struct Hygiene {
    pub call: usize,
    pub definition: usize,
}

impl Hygiene {
    /// A span is the one thing that a word keeps through parsing, so the numbers are its text.
    fn span(self) -> Span {
        let text = format!("expansion_{}_{}", self.call, self.definition);
        syn::parse_str::<syn::Ident>(&text).map_or(Span::call_site(), |word| word.span())
    }

    pub fn of(word: &syn::Ident) -> Option<Self> {
        let text = word.span().source_text()?;
        let (call, definition) = text.strip_prefix("expansion_")?.split_once('_')?;
        Some(Self { call: call.parse().ok()?, definition: definition.parse().ok()? })
    }
}

struct Definition {
    name: String,
    /// The names of the modules around it.
    module: Vec<String>,
    rules: Rc<Rules>,
    is_in_scope: bool,
}

#[derive(Default)]
struct Expander {
    definitions: Vec<Definition>,
    module: Vec<String>,
    calls: usize,
    depth: usize,
    problem: Option<String>,
}

pub fn expand(library: &mut syn::File) -> Result<()> {
    let mut expander = Expander::default();
    expander.gather(&mut library.items);
    expander.visit_file_mut(library);
    expander.problem.map_or(Ok(()), Err)
}

/// A node of a list, where a call may stand for any number of nodes.
trait Node: ToTokens + Sized {
    fn call(&self) -> Option<(&[Attribute], &Macro)>;
    fn parse_all(input: ParseStream) -> syn::Result<Vec<Self>>;
    fn visit(visitor: &mut impl VisitMut, node: &mut Self);
}

fn repeated<T: Parse>(input: ParseStream) -> syn::Result<Vec<T>> {
    std::iter::from_fn(|| (!input.is_empty()).then(|| input.parse())).collect()
}

macro_rules! nodes {
    ($($node:ident: $parse:expr, $visit:ident;)*) => {
        $(impl Node for $node {
            fn call(&self) -> Option<(&[Attribute], &Macro)> {
                if let Self::Macro(call) = self { Some((&call.attrs, &call.mac)) } else { None }
            }
            fn parse_all(input: ParseStream) -> syn::Result<Vec<Self>> {
                $parse(input)
            }
            fn visit(visitor: &mut impl VisitMut, node: &mut Self) {
                visitor.$visit(node);
            }
        })*
    };
}

nodes! {
    Item: repeated, visit_item_mut;
    ImplItem: repeated, visit_impl_item_mut;
    TraitItem: repeated, visit_trait_item_mut;
    Stmt: syn::Block::parse_within, visit_stmt_mut;
}

fn empty_rules() -> TokenStream {
    quote!((expanded) => {})
}

impl Expander {
    fn check<T>(&mut self, call: &Macro, outcome: Result<T>) -> Option<T> {
        let describe =
            |problem| format!("in crate::{}, {}: {problem}", self.module.join("::"), excerpt(call));
        outcome.map_err(describe).map_err(|problem| self.problem.get_or_insert(problem)).ok()
    }

    /// Records the item if it defines a macro, and leaves an empty one for imports to find.
    fn define(&mut self, item: &mut Item) -> bool {
        let Item::Macro(syn::ItemMacro { ident: Some(name), mac, attrs, .. }) = item else {
            return false;
        };
        if mac.tokens.to_string() == empty_rules().to_string() {
            return false;
        }
        let is_ambiguous = |other: &Definition| *name == other.name && other.module == self.module;
        if !attrs.is_empty() && self.definitions.iter().any(is_ambiguous) {
            self.problem.get_or_insert(format!("{name}! has a definition for each target"));
        }
        let (name, module) = (name.to_string(), self.module.clone());
        let rules = Rc::new(Rules::parse(std::mem::replace(&mut mac.tokens, empty_rules())));
        self.definitions.push(Definition { name, module, rules, is_in_scope: true });
        true
    }

    /// Records the macros of all modules first, since a path can name one that comes later.
    fn gather(&mut self, items: &mut [Item]) {
        for item in items {
            if let Item::Mod(syn::ItemMod { ident, content: Some((_, items)), .. }) = item {
                self.module.push(ident.to_string());
                self.gather(items);
                self.module.pop();
            }
            self.define(item);
        }
    }

    /// The library's macro of this name that is nearest to the call.
    fn definition(&self, call: &Macro) -> Option<usize> {
        let (name, first) = (std_macros::name(call), &call.path.segments.first()?.ident);
        let nearness = |&id: &usize| {
            let module = &self.definitions[id].module;
            let is_named = call
                .path
                .segments
                .iter()
                .any(|step| module.last().is_some_and(|last| step.ident == last));
            (is_named, module.iter().zip(&self.module).take_while(|(a, b)| a == b).count())
        };
        let fits =
            |&id: &usize| self.definitions[id].name == name && self.definitions[id].is_in_scope;
        let found = (0..self.definitions.len()).filter(fits).max_by_key(nearness);
        found.filter(|_| first != "std" && first != "core")
    }

    /// What a call stands for, unless it stays in the bundle.
    fn expansion(&mut self, call: &Macro) -> Option<TokenStream> {
        let Some(definition) = self.definition(call) else { return built_in(call) };
        self.calls += 1;
        let span = Hygiene { call: self.calls, definition }.span();
        let code = match self.depth {
            DEPTH_MAX.. => Err("macros are nested too deeply".into()),
            _ => self.definitions[definition].rules.apply(&call.tokens, span),
        };
        self.check(call, code)
    }

    fn expand_list<T: Node>(&mut self, list: &mut Vec<T>, define: fn(&mut Self, &mut T)) {
        for mut node in std::mem::take(list) {
            define(self, &mut node);
            let found = node.call().and_then(|call| Some((call, self.expansion(call.1)?)));
            let Some(((attributes, call), code)) = found else {
                T::visit(self, &mut node);
                list.push(node);
                continue;
            };
            let nodes = parse_expansion(code, attributes, &node);
            let mut nodes = self.check(call, nodes).unwrap_or_default();
            self.depth += 1;
            self.expand_list(&mut nodes, define);
            self.depth -= 1;
            list.append(&mut nodes);
        }
    }

    fn expand_items(&mut self, items: &mut Vec<Item>) {
        self.expand_list(items, |expander, item| _ = expander.define(item));
    }

    /// Replaces a call that stands for one node.
    fn expand_node<T>(&mut self, call: &Macro, parse: impl Parser<Output = T>) -> Option<T> {
        let code = self.expansion(call)?;
        let code = if code.is_empty() { quote!(()) } else { code };
        self.check(call, parse.parse2(code).map_err(|error| error.to_string()))
    }
}

/// The standard macros that a bundle does without.
fn built_in(call: &Macro) -> Option<TokenStream> {
    match std_macros::name(call).as_str() {
        "debug_assert" | "debug_assert_eq" | "debug_assert_ne" => Some(TokenStream::new()),
        "stringify" => Some(call.tokens.to_string().into_token_stream()),
        _ => None,
    }
}

/// The nodes that replace the node `call`, each under its attributes.
fn parse_expansion<T: Node>(
    code: TokenStream,
    attributes: &[Attribute],
    call: &T,
) -> Result<Vec<T>> {
    let parse = |code| T::parse_all.parse2(code).map_err(|error| error.to_string());
    let ends_statement =
        call.to_token_stream().into_iter().last().is_some_and(|end| end.to_string() == ";");
    // Among statements, the call's own semicolon ends the last of them.
    let ended = parse(quote!(#code;)).ok().filter(|_| ends_statement);
    let mut nodes = ended.map_or_else(|| parse(code), Ok)?;
    nodes.retain(|node| {
        node.to_token_stream().into_iter().next().is_some_and(|first| first.to_string() != ";")
    });
    if !attributes.is_empty() {
        nodes = parse(nodes.iter().map(|node| quote!(#(#attributes)* #node)).collect())?;
    }
    Configure::run(|configure| configure.sift(&mut nodes, T::visit))?;
    Ok(nodes)
}

impl VisitMut for Expander {
    fn visit_file_mut(&mut self, file: &mut syn::File) {
        self.expand_items(&mut file.items);
    }

    fn visit_item_mod_mut(&mut self, module: &mut syn::ItemMod) {
        self.module.push(module.ident.to_string());
        match &mut module.content {
            Some((_, items)) => self.expand_items(items),
            None => self.problem = Some(format!("a macro or a block has `mod {};`", module.ident)),
        }
        self.module.pop();
    }

    fn visit_item_impl_mut(&mut self, block: &mut syn::ItemImpl) {
        self.visit_type_mut(&mut block.self_ty);
        self.expand_list(&mut block.items, |_, _| ());
    }

    fn visit_item_trait_mut(&mut self, block: &mut syn::ItemTrait) {
        self.expand_list(&mut block.items, |_, _| ());
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        let outer = self.definitions.len();
        self.expand_list(&mut block.stmts, |expander, statement| {
            if let Stmt::Item(item) = statement
                && expander.define(item)
            {
                let site = format_ident!("{DEFINITION_SITE}{}", expander.definitions.len() - 1);
                *statement = parse_quote!(const #site: () = (););
            }
        });
        self.definitions[outer..].iter_mut().for_each(|inner| inner.is_in_scope = false);
    }

    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        let Expr::Macro(syn::ExprMacro { mac, .. }) = expression else {
            return visit_mut::visit_expr_mut(self, expression);
        };
        let expanded = if std_macros::name(mac) == "cfg" {
            let predicate = mac.parse_body().map_err(|error| error.to_string());
            match self.check(mac, predicate.and_then(|predicate| for_judge(&predicate))) {
                Some(Truth::Known(value)) => *expression = parse_quote!(#value),
                Some(Truth::Open(predicate)) => mac.tokens = predicate.into_token_stream(),
                None => {}
            }
            return;
        } else {
            self.expand_node(mac, |input: ParseStream| {
                let expression = input.parse::<Expr>()?;
                input.parse::<Option<syn::Token![;]>>().map(|_| expression)
            })
        };
        let Some(mut expanded) = expanded else { return self.visit_macro_mut(mac) };
        let configured = Configure::run(|configure| configure.visit_expr_mut(&mut expanded));
        self.check(mac, configured);
        self.depth += 1;
        self.visit_expr_mut(&mut expanded);
        self.depth -= 1;
        *expression = expanded;
    }

    fn visit_type_mut(&mut self, kind: &mut syn::Type) {
        if let syn::Type::Macro(call) = kind
            && let Some(expanded) = self.expand_node(&call.mac, syn::Type::parse)
        {
            *kind = expanded;
            return self.visit_type_mut(kind);
        }
        visit_mut::visit_type_mut(self, kind);
    }

    fn visit_pat_mut(&mut self, pattern: &mut syn::Pat) {
        if let syn::Pat::Macro(call) = pattern
            && let Some(expanded) = self.expand_node(&call.mac, syn::Pat::parse_multi)
        {
            *pattern = expanded;
            return self.visit_pat_mut(pattern);
        }
        visit_mut::visit_pat_mut(self, pattern);
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        if call.path.is_ident("macro_rules") {
            return;
        }
        let outcome = formats::number_arguments(call).and_then(|()| std_macros::visit(self, call));
        self.check(call, outcome.map_err(|error| error.to_string()));
    }
}
