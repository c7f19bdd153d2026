//! Timing rivals side by side.

use memmap2::MmapMut;
use serde_json::{Map, Value};
use std::time::Instant;

/// A named piece of work on some shared state.
pub type Rival<'a, T> = (String, Box<dyn FnMut(&mut T) + Send + 'a>);

pub fn rival<'a, T: ?Sized>(
    name: impl ToString,
    work: impl FnMut(&mut T) + Send + 'a,
) -> Rival<'a, T> {
    (name.to_string(), Box::new(work))
}

/// The best seconds per call of each rival. They take turns for about `seconds` in all, so that a
/// busy spell of the machine hits all alike. One that takes over a quarter of that runs once.
pub fn race<T: ?Sized>(
    state: &mut T,
    mut rivals: Vec<Rival<T>>,
    seconds: f64,
) -> Map<String, Value> {
    const SHORTEST_SAMPLE: f64 = 1e-3;
    let mut best = vec![f64::INFINITY; rivals.len()];
    let start = Instant::now();
    for round in 0.. {
        for ((_, work), best) in rivals.iter_mut().zip(&mut best) {
            if round > 0 && *best > seconds / 4.0 {
                continue;
            }
            let calls = (SHORTEST_SAMPLE / *best).ceil().max(1.0);
            let sample = Instant::now();
            (0..calls as u64).for_each(|_| work(std::hint::black_box(&mut *state)));
            *best = best.min(sample.elapsed().as_secs_f64() / calls);
        }
        if round >= 4
            && (start.elapsed().as_secs_f64() > seconds
                || best.iter().all(|&best| best > seconds / 4.0))
        {
            break;
        }
    }
    rivals.into_iter().map(|(name, _)| name).zip(best.into_iter().map(Value::from)).collect()
}

pub fn on_threads<R: Send>(threads: usize, work: impl FnOnce() -> R + Send) -> R {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .expect("threads start")
        .install(work)
}

/// Runs `work` on random words that start on a huge page, which every rival then shares.
pub fn with_words<R>(count: usize, work: impl FnOnce(&mut [u64]) -> R) -> R {
    const HUGE_PAGE: usize = 2 << 20;
    let mut map = MmapMut::map_anon(8 * count + 2 * HUGE_PAGE).expect("enough memory");
    #[cfg(target_os = "linux")]
    let _ = map.advise(memmap2::Advice::HugePage);
    let start = (map.as_ptr() as usize).wrapping_neg() % HUGE_PAGE;
    let bytes = &mut map[start..][..8 * count];
    fastrand::Rng::with_seed(1).fill(bytes);
    work(bytemuck::cast_slice_mut(bytes))
}
