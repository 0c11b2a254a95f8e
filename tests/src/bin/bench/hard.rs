//! The hard families, with the flags that a user gets by default.

use crate::measure::{Bench, Faults, Measurement, TARGET_SECONDS, extremes};
use crate::table::head;
use anyhow::{Result, ensure};
use hopump_tests::hard::{FAMILIES, Family};

/// The most memory that a hard grammar should take, and the size that its certificate should stay
/// below. To pass either is a miss, which is listed, and no fault.
const TARGET_MB: f64 = 2000.0;
const TARGET_BYTES: u64 = 5_000_000;

/// A family at one size.
struct Instance {
    family: &'static Family,
    size: usize,
    text: String,
}

impl Instance {
    fn verdict(&self) -> &'static str {
        if self.text.contains("%expect finite.") {
            "finite"
        } else {
            "infinite"
        }
    }

    fn flags(&self) -> &'static [&'static str] {
        if self.family.tight.is_some() {
            &["--tight"]
        } else {
            &[]
        }
    }

    /// The weight of the heaviest tree, where the theorem should name it.
    fn least_bound(&self) -> Option<u64> {
        let weight = self.family.tight?;
        weight(self.size)
    }

    fn print_row(&self, run: &Measurement) {
        let bound = run.bound.map_or("-".into(), |bound| bound.to_string());
        let chain = if run.verdict == "infinite" {
            run.chain_cell()
        } else {
            "-"
        };
        println!(
            "| {} | {} | {} | {bound} | {chain} | {} |",
            self.family.name,
            self.size,
            run.verdict,
            run.cost_cells()
        );
    }

    /// The targets that a run falls short of.
    fn misses<'a>(&self, run: &'a Measurement) -> Vec<&'a str> {
        if !run.certified() {
            return vec![&run.verdict];
        }
        let mut misses = Vec::new();
        if run.seconds() > TARGET_SECONDS {
            misses.push("time");
        }
        if run.peak_mb > TARGET_MB {
            misses.push("memory");
        }
        if run.certificate_bytes >= TARGET_BYTES {
            misses.push("size");
        }
        if self.text.contains("%expect chain.") && !run.chain {
            misses.push("no chain");
        }
        if self
            .least_bound()
            .is_some_and(|least| run.bound != Some(least))
        {
            misses.push("not the least bound");
        }
        misses
    }
}

fn instances(sizes: &[usize], only: &str) -> Vec<Instance> {
    let mut instances = Vec::new();
    for family in FAMILIES.iter().filter(|family| family.name.contains(only)) {
        let sizes = if sizes.is_empty() {
            family.sizes
        } else {
            sizes
        };
        for &size in sizes.iter().filter(|&&size| size >= family.least) {
            let text = (family.text)(size);
            instances.push(Instance { family, size, text });
        }
    }
    instances
}

/// `sizes`, if there are any, replace those of each family.
pub fn run(bench: &Bench, sizes: &[usize], only: &str) -> Result<Faults> {
    let instances = instances(sizes, only);
    ensure!(
        !instances.is_empty(),
        "no family whose name contains `{only}` has such a size"
    );

    let mut faults = Faults::new();
    let mut missed = Vec::new();
    let mut runs = Vec::new();
    head(&[
        "Family", "Size", "Verdict", "Bound", "Chain", "Prove s", "Check s", "Peak MB", "Bytes",
    ]);
    for instance in instances {
        let name = format!("{} at {}", instance.family.name, instance.size);
        let path = bench.write(&instance.text)?;
        let run = bench.measure(&path, instance.flags())?;
        instance.print_row(&run);

        run.compare(&name, instance.verdict(), &mut faults);
        if let Some(bound) = run.bound
            && instance.least_bound().is_some_and(|least| bound < least)
        {
            faults.push(format!(
                "{name}: the bound {bound} is below the weight of a tree"
            ));
        }
        let misses = instance.misses(&run);
        if !misses.is_empty() {
            missed.push(format!("- Missed: {name}: {}", misses.join(", ")));
        }
        runs.push((name, run));
    }

    let met = runs.len() - missed.len();
    let megabytes = TARGET_BYTES / 1_000_000;
    println!(
        "\n- Settled within {TARGET_SECONDS} s, {TARGET_MB} MB and a certificate of \
         {megabytes} MB: {met} of {}",
        runs.len()
    );
    extremes(&runs);
    for line in missed {
        println!("{line}");
    }
    Ok(faults)
}
