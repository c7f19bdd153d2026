//! The least pseudo-Kronecker form for one order of the variables: of g, g + h and h, keep the two
//! with the smallest forms. Equal sub-functions are solved once (Drechsler, 1999).

use super::Esop;
use super::planes::Planes;
use super::spectrum::{Expansion, Spectrum};
use crate::error::Result;
use crate::runtime::{Context, Explanation, Held, Share};
use foldhash::HashMap;

pub(super) fn least(spectrum: &mut Spectrum, context: &Context) -> Result<(Esop, Explanation)> {
    let planes = spectrum.positive_planes(context)?.clone();
    let mut solved = Solved { best: HashMap::default(), held: context.hold("the sub-functions") };
    let size = solved.size(planes.clone(), context.share())?;
    let mut esop = spectrum.empty_esop(size, context)?;
    solved.write(&planes, spectrum.used(), &mut vec![b'-'; esop.variables], &mut esop);
    let explanation = Explanation::new("exact", solved.best.len() as u64, "sub-functions");
    Ok((Esop { is_least: true, ..esop }, explanation))
}

struct Solved {
    best: HashMap<Planes, (u64, Expansion)>,
    held: Held,
}

impl Solved {
    fn size(&mut self, planes: Planes, share: Share) -> Result<u64> {
        /// A place in a hash table that has just doubled, and an allocation.
        const ENTRY_BYTES: usize = 200;
        let known = match self.best.get(&planes) {
            _ if planes.is_zero() => Some(0),
            _ if planes.variables == 0 => Some(1),
            found => found.map(|best| best.0),
        };
        if let Some(size) = known {
            return share.finish().map(|()| size);
        }
        self.held.grow(ENTRY_BYTES + 8 * planes.words.len())?;
        let mut sizes = [0; 3];
        for (size, part) in sizes.iter_mut().zip(planes.parts()) {
            *size = self.size(part, share.part(1.0 / 3.0))?;
        }
        let sized = |expansion: Expansion| {
            (expansion.products().iter().map(|&(at, _)| sizes[at]).sum(), expansion)
        };
        let best: (u64, _) =
            Expansion::ALL.map(sized).into_iter().min_by_key(|best| best.0).expect("three");
        self.best.insert(planes, best);
        Ok(best.0)
    }

    fn write(&self, planes: &Planes, used: &[usize], literals: &mut [u8], esop: &mut Esop) {
        if let Some((_, expansion)) = self.best.get(planes) {
            let parts = planes.parts();
            for (part, literal) in expansion.products() {
                literals[used[planes.variables - 1]] = literal;
                self.write(&parts[part], used, literals, esop);
            }
        } else if !planes.is_zero() {
            esop.rows.extend_from_slice(literals);
            esop.rows.extend(planes.words.iter().map(|&word| b'0' + word as u8));
        }
    }
}
