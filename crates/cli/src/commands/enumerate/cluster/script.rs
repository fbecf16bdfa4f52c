//! The sbatch scripts. Whatever a user typed enters them only as a quoted shell word.

use std::path::Path;

use anyhow::{Context as _, Result, ensure};
use semicat_engine::enumerate::PartialTable;

use super::super::request::{Request, range_text};
use super::slurm::Resources;
use crate::context::Context;

pub struct Run<'a> {
    pub request: &'a Request,
    /// As it was read, since a file may change and standard input is gone.
    pub partial: Option<PartialTable>,
    pub shards: u32,
    pub folder: &'a Path,
    pub target: &'a Path,
    pub resources: &'a Resources,
    pub context: &'a Context,
}

impl Run<'_> {
    pub fn shard_script(&self) -> Result<String> {
        let (shards, subject) = (self.shards, self.request.subject.name());
        let options: Vec<String> =
            self.options()?.iter().map(|option| format!("    {option} \\\n")).collect();
        Ok(format!(
            r#"{preamble}
# Task t of the array does shard $1 + t. Run again, a shard resumes from its last unit.
shard=$((${{1:-1}} + SLURM_ARRAY_TASK_ID))
exec 2>>"$folder/shard-$shard.log"
cd {origin}

"$semicat" enumerate {subject} \
{options}    --shard "$shard/{shards}" --threads "${{SLURM_CPUS_PER_TASK:-1}}" \
    --db "$folder/shard-$shard.db" --json >"$folder/shard-$shard.out"
mv "$folder/shard-$shard.out" "$folder/shard-$shard.done"
"#,
            preamble = self.preamble("semicat")?,
            origin = quoted_path(&std::env::current_dir()?)?,
            options = options.concat(),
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
            preamble = self.preamble("semicat-merge")?,
            shards = self.shards,
            target = quoted_path(self.target)?,
        ))
    }

    /// The logs are opened by the script, as Slurm would read a % in the folder's name as a pattern.
    fn preamble(&self, name: &str) -> Result<String> {
        let fixed =
            [format!("--job-name={name}"), "--output=/dev/null".to_owned(), "--requeue".to_owned()];
        let directives: Vec<String> = fixed
            .iter()
            .chain(&self.resources.options())
            .map(|option| format!("#SBATCH {option}\n"))
            .collect();
        let program =
            quoted_path(&std::env::current_exe().context("cannot tell where this program is")?)?;
        Ok(format!(
            "#!/bin/sh\n{}set -eu\nsemicat={program}\nfolder={}\n",
            directives.concat(),
            quoted_path(self.folder)?
        ))
    }

    /// The flags of the request, each a shell word.
    fn options(&self) -> Result<Vec<String>> {
        let request = self.request;
        let values = [
            ("order", request.order.as_ref().map(range_text)),
            ("arrows", request.arrows.as_ref().map(range_text)),
            ("objects", request.objects.as_ref().map(range_text)),
            ("where", request.matching.clone()),
            ("partial", self.partial.as_ref().map(PartialTable::to_string)),
            ("group-by", Some(request.group_by.join(",")).filter(|fields| !fields.is_empty())),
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
        for plugin in &self.context.flags.plugin {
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
    // sbatch refuses a script with a carriage return in it.
    ensure!(!text.contains('\r'), "a script cannot hold the carriage return in {text:?}");
    Ok(shlex::try_quote(text)?.into_owned())
}

fn quoted_path(path: &Path) -> Result<String> {
    quoted(path.to_str().with_context(|| format!("{} is not valid UTF-8", path.display()))?)
}
