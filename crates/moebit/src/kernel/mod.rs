//! Vector back ends, and the loops written once over them. All `unsafe` code lives here.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod blocked;
mod buffer;
pub(crate) mod butterfly;
pub(crate) mod count;
pub(crate) mod hadamard;
mod leaf;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
mod rows;
mod simd;
pub(crate) mod sums;
pub(crate) mod tape;

use crate::error::{Error, Result};
pub(crate) use buffer::{Buffer, advise_huge_pages};
pub(crate) use rows::{Mobius, between};
pub(crate) use simd::{LOW_HALVES, Simd, unrolled};
use std::fmt;
use std::str::FromStr;
use std::sync::OnceLock;

/// A set of vector instructions that this CPU has: `portable`, `avx2`, `avx512` or `neon`.
///
/// The default is the one that the environment variable `MOEBIT_KERNEL` names, if the CPU has it,
/// and else the fastest.
///
/// ```
/// let portable: moebit::Kernel = "portable".parse()?;
/// assert!(moebit::Kernel::available().contains(&portable));
/// # Ok::<(), moebit::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(pub(crate) Backend);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Backend {
    Portable(portable::Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(neon::Neon),
}

/// What a long loop needs from its caller.
pub(crate) trait Host: Sync {
    fn kernel(&self) -> Kernel;
    /// Hears that `work` more words times levels are done, and fails if the rest is to stop.
    fn advance(&self, work: u64) -> Result<()>;
}

/// For work that nobody follows or stops.
impl Host for Kernel {
    fn kernel(&self) -> Kernel {
        *self
    }

    fn advance(&self, _: u64) -> Result<()> {
        Ok(())
    }
}

/// Compiles `$body` once per back end, with that back end's instructions enabled, and runs the
/// copy for `$kernel`. Only code that is inlined into the body gets the instructions, so what it
/// calls must be `#[inline(always)]`.
macro_rules! dispatch {
    ($kernel:expr, |$simd:pat_param| $body:expr) => {{
        use $crate::kernel::{Backend, Simd};
        match $kernel.0 {
            Backend::Portable(token) => token.enable(
                #[inline(always)]
                |$simd| $body,
            ),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2(token) => token.enable(
                #[inline(always)]
                |$simd| $body,
            ),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512(token) => token.enable(
                #[inline(always)]
                |$simd| $body,
            ),
            #[cfg(target_arch = "aarch64")]
            Backend::Neon(token) => token.enable(
                #[inline(always)]
                |$simd| $body,
            ),
        }
    }};
}
pub(crate) use dispatch;

impl Kernel {
    /// Every kernel that this CPU can run, slowest first.
    pub fn available() -> Vec<Self> {
        let backends = [
            Some(Backend::Portable(portable::Portable)),
            #[cfg(target_arch = "x86_64")]
            avx2::Avx2::detect().map(Backend::Avx2),
            #[cfg(target_arch = "x86_64")]
            avx512::Avx512::detect().map(Backend::Avx512),
            #[cfg(target_arch = "aarch64")]
            neon::Neon::detect().map(Backend::Neon),
        ];
        backends.into_iter().flatten().map(Self).collect()
    }

    fn name(self) -> &'static str {
        dispatch!(self, |simd| simd.name())
    }

    /// Words in one vector.
    pub(crate) fn words(self) -> usize {
        dispatch!(self, |simd| simd.words())
    }
}

impl Default for Kernel {
    #[inline]
    fn default() -> Self {
        static CHOSEN: OnceLock<Kernel> = OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let forced = std::env::var("MOEBIT_KERNEL").ok().and_then(|name| name.parse().ok());
            forced.or(Self::available().pop()).expect("the portable kernel is always there")
        })
    }
}

impl FromStr for Kernel {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let available = Self::available();
        available.iter().copied().find(|kernel| kernel.name() == name).ok_or_else(|| {
            let names: Vec<_> = available.iter().map(|kernel| kernel.name()).collect();
            Error::input(format!("this CPU has no kernel `{name}`; it has {}", names.join(", ")))
        })
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
