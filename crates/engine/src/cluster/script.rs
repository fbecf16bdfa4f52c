//! The sbatch scripts. Whatever a user typed enters them only as a quoted shell word.

use std::path::Path;

use super::ClusterOptions;
use crate::enumerate::{Enumeration, Subject, range_text};
use crate::own::OwnFields;
use crate::{Engine, Error, Query, Result};

/// What each job asks of Slurm. What is given here overrides the `SBATCH_*` variables.
///
/// ```
/// let mut resources = semicat_engine::cluster::Resources::default();
/// resources.mem = Some("2G".into());
/// resources.sbatch.push("--qos=long".into());
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Resources {
    /// The partition.
    pub partition: Option<String>,
    /// The account to charge.
    pub account: Option<String>,
    /// The time limit, such as `4:00:00`.
    pub time: Option<String>,
    /// The memory, such as `2G`.
    pub mem: Option<String>,
    /// The cores, if not one.
    pub cpus_per_task: Option<u32>,
    /// Other long options of sbatch.
    pub sbatch: Vec<String>,
}

impl Resources {
    /// As options of sbatch, none of which can end or split an #SBATCH line.
    pub(super) fn options(&self) -> Result<Vec<String>> {
        let cpus = self.cpus_per_task.map(|cpus| cpus.to_string());
        let named = [
            ("partition", &self.partition),
            ("account", &self.account),
            ("time", &self.time),
            ("mem", &self.mem),
            ("cpus-per-task", &cpus),
        ];
        let mut options = Vec::new();
        for (name, value) in named {
            if value.as_deref() == Some("") {
                return Err(Error::refused(format!("Slurm's --{name} needs a value")));
            }
            options.extend(value.as_ref().map(|value| format!("--{name}={value}")));
        }
        options.extend_from_slice(&self.sbatch);
        for option in &options {
            let is_plain = |c: char| c.is_alphanumeric() || "-_.,:=@/+%&|[]*".contains(c);
            let fault = match option.chars().find(|&c| !is_plain(c)) {
                Some(stray) => format!("{stray:?} cannot be part of a Slurm option"),
                None if option.starts_with("--") && option.len() > 2 => continue,
                None => "expected a long option, such as --qos=long".to_owned(),
            };
            return Err(Error::refused(format!("{option:?}: {fault}")));
        }
        Ok(options)
    }
}

pub struct Run<'a> {
    pub engine: &'a Engine,
    pub request: &'a Enumeration,
    pub options: &'a ClusterOptions,
    pub folder: &'a Path,
    pub target: &'a Path,
}

impl Run<'_> {
    pub fn shard_script(&self) -> Result<String> {
        let subject = match self.request.subject {
            Subject::Semigroups => "semigroups",
            Subject::Semigroupoids => "semigroupoids",
            Subject::ArrowTypes => "arrow-types",
        };
        let shards = self.options.shards;
        let options: Vec<String> =
            self.flags()?.iter().map(|option| format!("    {option} \\\n")).collect();
        Ok(format!(
            r#"{preamble}
# Task t of the array does shard $1 + t. Run again, a shard resumes from its last unit.
shard=$((${{1:-1}} + SLURM_ARRAY_TASK_ID))
exec 2>>"$folder/shard-$shard.log"
cd {origin}

"$semicat" enumerate {subject} \
{options}    --shard "$shard/{shards}" --threads "${{SLURM_CPUS_PER_TASK:-1}}" \
    --scratch {scratch} \
    --db "$folder/shard-$shard.db" --json >"$folder/shard-$shard.out"
mv "$folder/shard-$shard.out" "$folder/shard-$shard.done"
"#,
            preamble = self.preamble("semicat", "%A_%a")?,
            origin = quoted_path(&std::env::current_dir()?)?,
            options = options.concat(),
            scratch = match &self.request.scratch {
                Some(folder) => quoted_path(folder)?,
                None => r#""${SLURM_TMPDIR:-${TMPDIR:-/tmp}}""#.to_owned(),
            },
        ))
    }

    pub fn merge_script(&self) -> Result<String> {
        Ok(format!(
            r#"{preamble}
exec 2>>"$folder/merge.log"
cd "$folder"

set --
shard=1
while [ "$shard" -le {shards} ]; do
    if [ ! -e "shard-$shard.done" ]; then
        echo "Shard $shard is not finished. \`semicat cluster retry\` resumes it, and merges again." >&2
        exit 1
    fi
    set -- "$@" "shard-$shard.db"
    shard=$((shard + 1))
done

"$semicat" merge --db {target} "$@" >merge.out
mv merge.out merge.done
"#,
            preamble = self.preamble("semicat-merge", "%j")?,
            shards = self.options.shards,
            target = quoted_path(self.target)?,
        ))
    }

    /// Slurm writes to a log of its own why it ended a job, as for time or memory.
    fn preamble(&self, name: &str, job: &str) -> Result<String> {
        let fixed = [
            format!("--job-name={name}"),
            format!("--output=slurm-{job}.log"),
            "--open-mode=append".to_owned(),
            "--requeue".to_owned(),
        ];
        let options = fixed.into_iter().chain(self.options.resources.options()?);
        Ok(format!(
            "#!/bin/sh\n{}set -eu\nsemicat={}\nfolder={}\n",
            options.map(|option| format!("#SBATCH {option}\n")).collect::<String>(),
            quoted_path(&self.options.program)?,
            quoted_path(self.folder)?
        ))
    }

    /// A text that reads back as `query`: the one that was typed, unless it was changed since.
    fn query_text(&self, query: &Query) -> Result<String> {
        let (printed, quiet) = (query.to_string(), self.engine.clone().on_notice(drop));
        // A shard's catalogue has no definitions.
        let lookup = quiet.lookup_in(OwnFields::default());
        let is_same = |text: &&String| {
            Query::parse_in(text, &lookup).is_ok_and(|it| it.to_string() == printed)
        };
        let text = [&query.text, &printed].into_iter().find(is_same).cloned();
        text.ok_or_else(|| Error::refused(format!("a job could not read the query {printed}")))
    }

    /// The flags of the request, each a shell word.
    fn flags(&self) -> Result<Vec<String>> {
        let request = self.request;
        if !request.has_plain_groups() {
            return Err(Error::refused(
                "a cluster run can be grouped only up to isomorphism, and by no defined field",
            ));
        }
        let size = if request.subject == Subject::ArrowTypes { "arrows" } else { "order" };
        let groups: Vec<_> = request.group_by.iter().map(ToString::to_string).collect();
        let values = [
            (size, request.orders.as_ref().map(range_text)),
            ("objects", request.objects.as_ref().map(range_text)),
            ("where", request.matching.as_ref().map(|it| self.query_text(it)).transpose()?),
            // As it was read, since a file may change and standard input is gone.
            ("partial", request.partial.as_ref().map(ToString::to_string)),
            ("group-by", Some(groups.join(",")).filter(|fields| !fields.is_empty())),
        ];
        let mut options = Vec::new();
        for (flag, value) in values {
            options.extend(
                value
                    .map(|value| quoted(&value))
                    .transpose()?
                    .map(|word| format!("--{flag}={word}")),
            );
        }
        for plugin in &self.options.plugins {
            options.push(format!("--plugin={}", quoted_path(plugin)?));
        }
        let switches = [
            ("--count", request.count),
            ("--skip-3-nilpotent", request.skip_three_nilpotent),
            ("--force", request.force),
        ];
        options.extend(
            switches.into_iter().filter(|&(_, given)| given).map(|(flag, _)| flag.to_owned()),
        );
        Ok(options)
    }
}

fn quoted(text: &str) -> Result<String> {
    // sbatch refuses a script with a carriage return in it, and no word can hold a NUL.
    let word = shlex::try_quote(text).ok().filter(|_| !text.contains('\r'));
    word.map(Into::into).ok_or_else(|| {
        Error::refused(format!("a script cannot hold the carriage return or NUL in {text:?}"))
    })
}

fn quoted_path(path: &Path) -> Result<String> {
    let not_text = || Error::refused(format!("{} is not valid UTF-8", path.display()));
    quoted(path.to_str().ok_or_else(not_text)?)
}
