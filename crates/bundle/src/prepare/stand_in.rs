//! Code for a judge's machine, in a form that the compiler checks alike on any host.
//!
//! Only an x86-64 host has that processor's intrinsics. So in the copy that the compiler sees, each takes any
//! arguments and gives any type, and the conditions on the target are flags of our own. The types of an
//! argument and of a result must then follow from the code around them.

/// The target that the copy is checked for.
pub const TARGET: [&str; 2] = ["target_arch=\"x86_64\"", "target_os=\"linux\""];

/// What the copy has before each of the target's flags.
pub const FLAG_PREFIX: &str = "judge_";

/// What the copy has for `std::arch`.
const ARCH: &str = "
    mod stand_in {
        macro_rules! ignored { ($($any:tt)*) => { loop {} } }
        macro_rules! intrinsic { ($($argument:expr),* $(,)?) => {{ $(let _ = $argument;)* loop {} }} }
        pub(crate) use {ignored, ignored as asm, intrinsic};
        pub mod x86_64 {
            pub type __m128i = [u64; 2];
            pub type __m256i = [u64; 4];
            pub type __m256d = [f64; 4];
            pub struct CpuidResult { pub eax: u32, pub ebx: u32 }
            pub unsafe fn __cpuid(_: u32) -> CpuidResult { loop {} }
        }
    }";

/// The copy. Each token keeps its place, and the stand-ins follow them all.
pub fn on_any_host(tokens: &[String]) -> Vec<String> {
    let mut copy = tokens.to_vec();
    for at in 0..tokens.len() {
        let ahead: Vec<_> = tokens[at..].iter().take(3).map(String::as_str).collect();
        let mut replace = |len: usize, text: &str| {
            copy[at..at + len].fill(String::new());
            copy[at] = text.into();
        };
        match ahead[..] {
            ["std", "::", "arch"] => replace(3, "crate::stand_in"),
            ["is_x86_feature_detected", "!", _] => replace(1, "crate::stand_in::ignored"),
            ["target_feature", "(", "enable"] => replace(6, "allow()"),
            [flag, "=", value] if flag.starts_with("target_") && value.starts_with('"') => {
                replace(1, &[FLAG_PREFIX, flag].concat())
            }
            [name, "(" | "::", _] if name.starts_with("_mm") => {
                let path = tokens[at..].iter().take_while(|token| *token != "(");
                replace(path.count(), "crate::stand_in::intrinsic!");
            }
            _ => {}
        }
    }
    copy.push(ARCH.into());
    copy
}
