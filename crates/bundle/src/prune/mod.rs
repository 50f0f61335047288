//! Which parts of the library a program needs.
//!
//! A branch is dead if the moduli rule it out, or if it matches a variant that nothing builds. But
//! what is built, and which rings there are, depends on which branches are dead. So the search
//! starts from the most hopeful [`Facts`], and runs again until the code that it keeps bears them
//! out. Then no run of the program can be the first to enter a dead branch.

mod constants;
mod facts;
mod fold;
mod kept;
mod moduli;
mod patterns;
mod reach;
mod rings;
mod roots;
mod shapes;
mod tidy;
mod traits;

use facts::Facts;
pub use kept::Kept;

use crate::library::Library;
use crate::program::Program;

pub fn prune<'a>(library: &'a Library, program: &Program) -> Kept<'a> {
    let mut facts = Facts::default();
    facts.moduli.observe_program(library, program);
    loop {
        let (kept, assumed) = (reach::reach(library, program, &facts), facts.clone());
        reach::observe_variants(library, &kept, &mut facts);
        facts.moduli.observe_library(library, &kept);
        facts.strangers.observe(library, &kept, Some(moduli::CHANGE_OF_WORD));
        facts.word_strangers.observe(library, &kept, None);
        if facts == assumed && std::mem::replace(&mut facts.minds_inference, true) {
            return kept;
        }
    }
}
