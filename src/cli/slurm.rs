//! `brakesim sweep --slurm`: scripts that run a sweep as a job array, with a merge that waits for it.

use std::path::{Path, PathBuf};

use super::common::Job;
use super::console;
use super::failure::{Failure, Status};
use super::results::Effort;
use crate::folder::Staging;
use crate::render::text::{command, grouped};
use crate::units::UnitSystem;

const SUBMIT: &str = "slurm-submit.sh";
const SHARD: &str = "slurm-shard.sbatch";
const MERGE: &str = "slurm-merge.sbatch";
const NAMES: &[&str] = &[SUBMIT, SHARD, MERGE];
/// The highest index of an array under Slurm's default `MaxArraySize`, 1001.
const USUAL_LIMIT: u32 = 1000;

pub(super) fn write_jobs(job: &Job, effort: &Effort, shards: u32, inputs: &[PathBuf]) -> Result<Status, Failure> {
    let (common, folder) = (&job.common, job.folder());
    let lost = |error| Failure::Other(format!("cannot find this program or the working folder: {error}"));
    let (program, directory) = (std::env::current_exe().map_err(lost)?, std::env::current_dir().map_err(lost)?);
    // An absolute path cannot be taken for a flag.
    let text = |path: &Path| {
        let unfit = |_| Failure::Other(format!("the path {} is not Unicode; rename it", path.display()));
        directory.join(path).into_os_string().into_string().map_err(unfit)
    };
    let mut sweep = vec![text(&program)?, "sweep".into(), text(&job.file)?, "--out".into(), text(&folder)?];
    sweep.extend(common.settings.iter().map(|(key, value)| format!("--set={key}={value}")));
    sweep.push(format!("--solver={}", common.solver().as_str()));
    sweep.extend((common.units() == UnitSystem::Us).then(|| "--units=us".into()));
    let cross_check = format!("--cross-check={}", effort.cross_check);
    let mut merge = vec![text(&program)?, "merge".into(), text(&folder)?, cross_check];
    merge.extend(job.outputs.flags());

    // Users' text stands only in quoted words after the first command, where Slurm reads no more directives.
    let (cores, directory) = (effort.jobs.unwrap_or(1), quoted(&text(&directory)?));
    let script = |name: &str, directives: String, words: &[String], last: String| {
        let words: Vec<_> = words.iter().map(|word| quoted(word)).collect();
        format!(
            "#!/bin/sh\n#SBATCH --job-name=brakesim-{name}\n#SBATCH --cpus-per-task={cores}\n{directives}\n\
                 #SBATCH --open-mode=append\nset -eu\ncd {directory}\nexec {} \\\n  --jobs \"${{SLURM_CPUS_PER_TASK:-1}}\"{last}\n",
            words.join(" ")
        )
    };
    let array = format!("#SBATCH --array=1-{shards}\n#SBATCH --output=slurm-shard-%a.log");
    let shard = script("shard", array, &sweep, format!(" --shard \"$SLURM_ARRAY_TASK_ID/{shards}\""));
    let merge = script("merge", "#SBATCH --output=slurm-merge.log".into(), &merge, String::new());
    let submit = format!(
        r#"#!/bin/sh
# Submits the shards, and a merge that runs once all have succeeded. Run it again to resume.
# Its arguments go to sbatch, as in: sh {SUBMIT} --partition=short --time=2:00:00
set -eu
CDPATH='' cd -- "$(dirname -- "$0")"
shards=$(sbatch --parsable "$@" {SHARD})
merge=$(sbatch --parsable "$@" --dependency="afterok:${{shards%%;*}}" --kill-on-invalid-dep=yes {MERGE})
echo "The shards are job ${{shards%%;*}}, and the merge is job ${{merge%%;*}}."
"#
    );
    job.outputs.check(Some(&folder), NAMES, inputs)?;
    let staging = Staging::new(&folder, NAMES, inputs)?;
    for (name, text) in [(SUBMIT, submit), (SHARD, shard), (MERGE, merge)] {
        staging.write(name, |file| file.write_all(text.as_bytes()))?;
    }
    let (names, submit) =
        (staging.commit(&[], &[])?.names, command(["sh".into(), folder.join(SUBMIT).display().to_string()]));
    if shards > USUAL_LIMIT {
        console::note(&format!(
            "Warning: an array of {} jobs is past Slurm's usual limit of 1,000, so sbatch may refuse it. \
             Use --slurm {USUAL_LIMIT}, unless `scontrol show config` gives a MaxArraySize above {shards}.",
            grouped(shards.into())
        ));
    }
    console::print(&format!("Wrote {}. To submit the jobs:\n  {submit}\n", names.join(", "))).map(|()| Status::Done)
}

/// For sh, in which nothing is special between single quotes.
fn quoted(word: &str) -> String {
    format!("'{}'", word.replace('\'', r"'\''"))
}
