//! Changes one field of a certificate, through its JSON form.

use std::collections::BTreeMap;

use fastrand::Rng;
use hopump::Certificate;
use serde_json::Value;

/// A field's JSON pointer without its indices, such as `/proof/Finite/entries/*/group`.
type Role = String;

pub struct Original<'a> {
    certificate: &'a Certificate,
    json: Value,
    /// The pointers of all fields. Drawing the role first keeps long tables from crowding out the
    /// rest.
    fields: BTreeMap<Role, Vec<String>>,
}

/// The values that each role has in any certificate. They supply other rules, labels and whole
/// parts.
pub struct Donors<'a>(BTreeMap<&'a Role, Vec<&'a Value>>);

impl<'a> Donors<'a> {
    pub fn new(originals: &'a [Original]) -> Self {
        let mut values: BTreeMap<&Role, Vec<&Value>> = BTreeMap::new();
        for original in originals {
            for (role, pointers) in &original.fields {
                values
                    .entry(role)
                    .or_default()
                    .extend(pointers.iter().map(|pointer| original.at(pointer)));
            }
        }
        Donors(values)
    }
}

impl<'a> Original<'a> {
    pub fn new(certificate: &'a Certificate) -> Self {
        let json = serde_json::to_value(certificate).unwrap();
        let mut fields: BTreeMap<Role, Vec<String>> = BTreeMap::new();
        let mut pending = vec![(&json, Role::new(), String::new())];
        while let Some((value, role, pointer)) = pending.pop() {
            for (key, field) in value.as_object().into_iter().flatten() {
                pending.push((field, format!("{role}/{key}"), format!("{pointer}/{key}")));
            }
            for (index, item) in value.as_array().into_iter().flatten().enumerate() {
                pending.push((item, format!("{role}/*"), format!("{pointer}/{index}")));
            }
            // Another whole certificate is no forgery.
            if !role.is_empty() {
                fields.entry(role).or_default().push(pointer);
            }
        }
        Original {
            certificate,
            json,
            fields,
        }
    }

    /// Leaves only the fields below this pointer open to change.
    pub fn below(mut self, pointer: &str) -> Self {
        self.fields.retain(|role, _| role.starts_with(pointer));
        self
    }

    fn at(&self, pointer: &str) -> &Value {
        self.json.pointer(pointer).unwrap()
    }

    /// A certificate that differs from this one in one field, and which field that is.
    pub fn forge(&self, donors: &Donors, rng: &mut Rng) -> (Certificate, String) {
        loop {
            let (role, pointers) = rng.choice(&self.fields).unwrap();
            let pointer = rng.choice(pointers).unwrap();
            let new = match rng.u8(..4) {
                0 => self.at(rng.choice(pointers).unwrap()).clone(),
                1 => (*rng.choice(&donors.0[role]).unwrap()).clone(),
                _ => nudged(self.at(pointer), rng),
            };
            if new == *self.at(pointer) {
                continue;
            }
            let mut json = self.json.clone();
            *json.pointer_mut(pointer).unwrap() = new;
            // Some values do not fit their field, and so could not be written to a file.
            if let Ok(forged) = serde_json::from_value::<Certificate>(json) {
                assert_ne!(&forged, self.certificate);
                return (forged, format!("changing {pointer}"));
            }
        }
    }
}

fn nudged(value: &Value, rng: &mut Rng) -> Value {
    match value {
        Value::Bool(truth) => (!truth).into(),
        // This fits only where a number is optional.
        Value::Number(_) if rng.u8(..5) == 0 => Value::Null,
        Value::Number(number) => {
            let number = number.as_u64().unwrap();
            match rng.u8(..40) {
                0 => rng.choice([u32::MAX.into(), u64::MAX, 1 << 63]).unwrap(),
                1..14 => number.wrapping_add(1),
                14..27 => number.saturating_sub(1),
                _ => number ^ 1 << rng.u8(..6),
            }
            .into()
        }
        Value::Array(items) if !items.is_empty() => {
            let mut items = items.clone();
            let one = rng.usize(..items.len());
            let other = rng.usize(..items.len());
            match rng.u8(..3) {
                0 => drop(items.remove(one)),
                1 => items.insert(one, items[other].clone()),
                _ => items.swap(one, other),
            }
            items.into()
        }
        _ => value.clone(),
    }
}
