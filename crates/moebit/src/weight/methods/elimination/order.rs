//! Finding an order of elimination that keeps the tables small.
//!
//! Two variables are neighbours if a term has both. Eliminating one joins all its neighbours, and
//! costs a table of 2^neighbours numbers.

use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::weight::part::Part;
use fastrand::Rng;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The most variables in one table.
const MOST_NEIGHBOURS: usize = 32;

pub(crate) struct Order {
    pub(crate) variables: Vec<usize>,
    /// The entries of all tables together, and of the largest.
    pub(crate) entries: f64,
    pub(crate) largest: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Strategy {
    /// The variable that joins the fewest new pairs.
    LeastFill,
    /// The neighbour of the last one that has the fewest neighbours, from this start. It follows a
    /// band from end to end, where least fill would open several fronts that then collide.
    Sweep(usize),
}

type Graph = Vec<Vec<u32>>;

fn graph(part: &Part, most: usize) -> Option<Graph> {
    let mut graph = vec![Vec::new(); part.variables];
    let tidy = |neighbours: &mut Vec<u32>| {
        neighbours.sort_unstable();
        neighbours.dedup();
    };
    for term in part.terms.iter() {
        if term.degree() > most {
            return None;
        }
        for variable in term.variables() {
            let neighbours = &mut graph[variable];
            if neighbours.len() + most > neighbours.capacity() {
                tidy(neighbours);
                neighbours.reserve(neighbours.len() + 2 * most);
            }
            neighbours.extend(
                term.variables().filter(|&other| other != variable).map(|other| other as u32),
            );
        }
    }
    graph.iter_mut().for_each(tidy);
    Some(graph)
}

/// The best of several greedy orders, if one has fewer than `most_entries` entries. More are tried
/// while that takes little of the time at stake, at `entry_cost` an entry.
pub(crate) fn find(part: &Part, most_entries: f64, entry_cost: Nanos) -> Option<Order> {
    /// How long the search may go on for a better order, and for a first one.
    const PATIENCE_TO_IMPROVE: Nanos = 2e8;
    const PATIENCE_TO_FIND: Nanos = 3e6;
    /// The search may take the price at stake divided by this.
    const STAKES: f64 = 8.0;
    let most = (most_entries.log2() as usize).min(MOST_NEIGHBOURS);
    let graph = graph(part, most + 1)?;
    let (mut rng, mut best, mut work) = (Rng::with_seed(0), None::<Order>, 0.0);
    let mut start = 0;
    for attempt in 0..200 {
        let limit = best.as_ref().map_or(most_entries, |best| best.entries);
        let patience = if best.is_some() { PATIENCE_TO_IMPROVE } else { PATIENCE_TO_FIND };
        if attempt > 0
            && work > (limit * entry_cost / STAKES).min(patience)
            && (attempt > 2 || best.is_some())
        {
            break;
        }
        let strategy = if attempt % 4 == 0 { Strategy::LeastFill } else { Strategy::Sweep(start) };
        let order = greedy(graph.clone(), strategy, most, &mut rng, &mut work);
        // A sweep ends, or is stopped, far from where it began.
        start = if attempt % 4 == 0 {
            farthest(&graph, farthest(&graph, rng.usize(..graph.len().max(1))))
        } else {
            farthest(&graph, start)
        };
        best = order.filter(|order| order.entries < limit).or(best);
    }
    best
}

/// A variable as far as possible from `start`.
fn farthest(graph: &Graph, start: usize) -> usize {
    let (mut seen, mut queue, mut next) = (vec![false; graph.len()], vec![start], 0);
    while let Some(neighbours) = queue.get(next).and_then(|&variable| graph.get(variable)) {
        queue.extend(
            neighbours
                .iter()
                .map(|&other| other as usize)
                .filter(|&other| !std::mem::replace(&mut seen[other], true)),
        );
        next += 1;
    }
    queue[queue.len() - 1]
}

fn greedy(
    mut graph: Graph,
    strategy: Strategy,
    most: usize,
    rng: &mut Rng,
    work: &mut Nanos,
) -> Option<Order> {
    const PER_SCORE: Nanos = 60.0;
    const PER_PAIR_SCORED: Nanos = 1.0;
    const PER_PAIR_JOINED: Nanos = 8.0;
    let mut order = Order { variables: Vec::new(), entries: 0.0, largest: 0.0 };
    let mut marks = vec![false; graph.len()];
    let mut score = |graph: &Graph, variable: usize, at_front: bool, work: &mut Nanos| {
        let neighbours = &graph[variable];
        *work += PER_SCORE;
        if neighbours.len() > most {
            return usize::MAX;
        }
        if strategy != Strategy::LeastFill {
            return neighbours.len() + if at_front { 0 } else { most };
        }
        *work += PER_PAIR_SCORED * (neighbours.len() * neighbours.len()) as f64;
        neighbours.iter().for_each(|&other| marks[other as usize] = true);
        // A hub's list is long: it is taken to be joined to all.
        let joined = |&other: &u32| match &graph[other as usize] {
            list if list.len() > 8 * most => neighbours.len() - 1,
            list => list.iter().filter(|&&third| marks[third as usize]).count(),
        };
        let fill =
            neighbours.len() * neighbours.len() - neighbours.iter().map(joined).sum::<usize>();
        neighbours.iter().for_each(|&other| marks[other as usize] = false);
        fill
    };
    let mut scores: Vec<Option<usize>> = (0..graph.len())
        .map(|variable| Some(score(&graph, variable, strategy == Strategy::Sweep(variable), work)))
        .collect();
    let mut queue: BinaryHeap<_> = scores
        .iter()
        .enumerate()
        .map(|(variable, &score)| Reverse((score, rng.u32(..), variable)))
        .collect();
    while let Some(Reverse((queued, _, variable))) = queue.pop() {
        if scores[variable] != queued {
            continue;
        }
        let neighbours = std::mem::take(&mut graph[variable]);
        if neighbours.len() > most {
            return None;
        }
        scores[variable] = None;
        order.variables.push(variable);
        (order.entries, order.largest) =
            (order.entries + pow2(neighbours.len()), order.largest.max(pow2(neighbours.len())));
        for &neighbour in &neighbours {
            let list = &mut graph[neighbour as usize];
            list.remove(list.binary_search(&(variable as u32)).expect("edges go both ways"));
            for &other in neighbours.iter().filter(|&&other| other != neighbour) {
                if let Err(place) = list.binary_search(&other) {
                    list.insert(place, other);
                }
            }
        }
        *work += PER_PAIR_JOINED * (neighbours.len() * neighbours.len()) as f64;
        for neighbour in neighbours.into_iter().map(|neighbour| neighbour as usize) {
            scores[neighbour] = Some(score(&graph, neighbour, true, work));
            queue.push(Reverse((scores[neighbour], rng.u32(..), neighbour)));
        }
    }
    Some(order)
}
