//! The ways in which the library can run.

use crate::simd::{Backend, FORCED, Kind};
use crate::support::tuned::{GIVEN_UP, TUNED_PATHS};
use crate::support::tuning::IS_LOWERED;
use crate::transform::{FORCED_FAMILY, FamilyName};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Setting {
    pub backend: Backend,
    /// The family of primes to take wherever it can be, in place of the cheapest.
    pub family: Option<FamilyName>,
    /// Whether every crossover is lowered.
    pub is_lowered: bool,
    /// How many of the tuned paths give way to their twins, as in a bundle.
    pub given_up: usize,
}

/// Every back end, or just the one that `FPSERIES_BACKEND` names, which saves time under emulation.
fn backends() -> impl Iterator<Item = Backend> {
    let is_chosen = std::env::var_os("FPSERIES_BACKEND").is_some();
    let all = Backend::available().into_iter().map(|(_, backend)| backend);
    all.filter(move |&backend| !is_chosen || backend == Backend::best())
}

impl Setting {
    /// Each back end with its crossovers lowered, and as it is released. Between them, these run every
    /// family on every instruction set that has it. The last is the smallest bundle.
    pub(crate) fn all() -> Vec<Self> {
        let mut all = Vec::new();
        for backend in backends() {
            let setting = |family, is_lowered| Self { backend, family, is_lowered, given_up: 0 };
            match backend.kind() {
                Kind::Portable => all.push(setting(Some(FamilyName::Narrow), false)),
                #[cfg(target_arch = "x86_64")]
                Kind::WidePortable => all.push(setting(None, true)),
                _ => all.extend([setting(None, false), setting(Some(FamilyName::Double), true)]),
            }
        }
        all.push(Self::bundled(TUNED_PATHS.len(), true));
        all
    }

    #[cfg(feature = "big")]
    pub(crate) fn best(is_lowered: bool) -> Self {
        Self { backend: Backend::best(), family: None, is_lowered, given_up: 0 }
    }

    fn bundled(given_up: usize, is_lowered: bool) -> Self {
        Self { backend: Backend::best().halved(), family: None, is_lowered, given_up }
    }

    /// Every form that a bundle can have.
    pub(crate) fn bundles() -> impl Iterator<Item = Self> {
        (1..=TUNED_PATHS.len()).flat_map(|given_up| {
            [false, true].map(|is_lowered| Self::bundled(given_up, is_lowered))
        })
    }

    /// Every back end with every family, lowered or not, for the tests of the engine itself.
    pub(crate) fn exhaustive() -> impl Iterator<Item = Self> {
        let families = [FamilyName::Narrow, FamilyName::Double, FamilyName::Word52];
        backends().flat_map(move |backend| {
            families.into_iter().flat_map(move |family| {
                [false, true].map(|is_lowered| Self {
                    backend,
                    family: Some(family),
                    is_lowered,
                    given_up: 0,
                })
            })
        })
    }

    fn apply(self) {
        FORCED.set(Some(self.backend));
        FORCED_FAMILY.set(self.family);
        GIVEN_UP.set(self.given_up);
        IS_LOWERED.set(self.is_lowered);
    }

    /// Runs a test on fresh threads, every one of which has this setting.
    pub(crate) fn run(self, test: impl FnOnce() + Send) {
        println!("{self:?}");
        #[cfg(feature = "parallel")]
        rayon::ThreadPoolBuilder::new()
            .num_threads(2)
            .start_handler(move |_| self.apply())
            .build()
            .unwrap()
            .install(test);
        #[cfg(not(feature = "parallel"))]
        std::thread::scope(|scope| {
            scope.spawn(|| {
                self.apply();
                test();
            });
        });
    }
}
