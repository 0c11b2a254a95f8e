//! The types that a slice's variables keep at the next level, where the next marker plays no part.
//!
//! Under a tower of functions, exact types differ only in which unmarked bindings they still use,
//! and do so in exponentially many ways. If each λ keeps all these bindings by weakening, only a
//! few types are left at each order.

use crate::search::pump::analysis::orders::{self, Orders};
use crate::search::pump::analysis::slice::Slice;
use crate::search::pump::analysis::types::{Arrow, Member, Members, RawId, Ty, TyId, Types};
use crate::stack::deeper;
use rustc_hash::FxHashMap;

/// A raw type at the next level.
#[derive(Clone, Copy)]
struct Translated {
    raw: RawId,
    /// The flags of all the arguments that it takes.
    argument_flags: Orders,
}

struct Translator<'a> {
    slice: &'a Slice,
    types: &'a mut Types,
    known: FxHashMap<RawId, Translated>,
}

/// The type of each of the slice's variables at the next level, interned in `types`.
pub fn inherited_types(slice: &Slice, types: &mut Types) -> Vec<TyId> {
    let mut translator = Translator {
        slice,
        types,
        known: FxHashMap::default(),
    };
    let old_types = slice.variable_types.iter();
    old_types.map(|&ty| translator.ty(ty)).collect()
}

impl Translator<'_> {
    /// What was a gain is now the flag at the slice's level. A type has that flag if it was
    /// productive, or if one of its arguments has it.
    fn ty(&mut self, ty: TyId) -> TyId {
        let old = self.slice.types.tys[ty];
        let level = self.slice.level;
        let translated = self.raw(old.raw);

        let mut flags = old.flags;
        if old.productive || orders::contains(translated.argument_flags, level) {
            flags |= orders::only(level);
        }
        self.types.tys.intern(Ty {
            flags,
            markers: old.markers,
            productive: false,
            raw: translated.raw,
        })
    }

    fn raw(&mut self, raw: RawId) -> Translated {
        let Some(old) = self.slice.types.arrow(raw) else {
            let argument_flags = orders::NONE;
            return Translated {
                raw,
                argument_flags,
            };
        };
        if let Some(&known) = self.known.get(&raw) {
            return known;
        }

        let result = deeper(|| self.raw(old.result));
        let mut argument_flags = result.argument_flags;
        let mut members = Members::new();
        // The slice has made a copy of the variable for each member.
        for (copy, member) in (0..).zip(&old.members) {
            let ty = self.ty(member.ty);
            argument_flags |= self.types.tys[ty].flags;
            members.push(Member { copy, ty });
        }

        let result = result.raw;
        let translated = Translated {
            raw: self.types.intern_arrow(Arrow { members, result }),
            argument_flags,
        };
        self.known.insert(raw, translated);
        translated
    }
}
