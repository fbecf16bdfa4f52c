//! `cluster` against real Slurm, which the test starts and stops in its own folder, on loopback.
//!
//! `cargo xtask test-slurm` installs what it needs. It uses no daemon of the system's.

use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::{hashes, is_complete, words};
use crate::scratch::{Run, Scratch};

struct Slurm<'a> {
    scratch: &'a Scratch,
    daemons: Vec<Child>,
}

impl<'a> Slurm<'a> {
    fn start(scratch: &'a Scratch, has_accounting: bool) -> Slurm<'a> {
        let mut slurm = Slurm { scratch, daemons: Vec::new() };
        let [host, user] = [["uname", "-n"], ["id", "-un"]].map(|command| slurm.output(&command));
        let host = host.split('.').next().unwrap();
        let listeners = [(); 4].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
        let [controller_port, node_port, accounting_port, database_port] =
            listeners.map(|listener| listener.local_addr().unwrap().port());
        let folder = scratch.path("slurm");
        let folder = folder.display();
        let accounting = format!(
            "\
AccountingStorageType=accounting_storage/slurmdbd
AccountingStorageHost=127.0.0.1
AccountingStoragePort={accounting_port}
AccountingStoragePass={folder}/munge.socket
AccountingStorageEnforce=limits
MinJobAge=2
"
        );
        let accounting = if has_accounting { &accounting } else { "" };
        scratch.write(
            "slurm/slurm.conf",
            format!(
                "\
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={controller_port}
SlurmdPort={node_port}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize=5
NodeName={host} NodeAddr=127.0.0.1 CPUs=2 State=UNKNOWN
PartitionName=main Nodes=ALL Default=YES State=UP
{accounting}"
            ),
        );
        let key: Vec<u8> = std::iter::repeat_with(|| fastrand::u8(..)).take(128).collect();
        scratch.write("slurm/munge.key", key);
        std::fs::set_permissions(scratch.path("slurm/munge.key"), PermissionsExt::from_mode(0o600))
            .unwrap();
        let files = ["key", "pid", "log", "seed"]
            .map(|file| format!("--{file}-file={folder}/munge.{file}"));
        let socket = format!("--socket={folder}/munge.socket");
        let mut munge = vec!["munged", "--foreground", "--force", &socket];
        munge.extend(files.iter().map(String::as_str));
        slurm.spawn(&munge);
        slurm.wait_until("munge listens", || scratch.path("slurm/munge.socket").exists());
        if has_accounting {
            slurm.start_accounting(&user, accounting_port, database_port);
        }
        slurm.spawn(&["slurmctld", "-D"]);
        slurm.spawn(&["slurmd", "-D"]);
        slurm.wait_until("the node is idle", || {
            slurm.output(&["sinfo", "--noheader", "--format=%t"]) == "idle"
        });
        slurm
    }

    /// MariaDB and slurmdbd, with the accounts `algebra` and `other`.
    fn start_accounting(&mut self, user: &str, port: u16, database_port: u16) {
        let scratch = self.scratch;
        let folder = scratch.path("slurm");
        std::fs::create_dir(folder.join("data")).unwrap();
        let folder = folder.display();
        // slurmdbd needs the system tables, for its stored procedures.
        self.output(&words(&format!(
            "mariadb-install-db --no-defaults --force --skip-test-db --user={user} \
             --datadir={folder}/data --innodb-log-file-size=8M"
        )));
        let options = format!(
            "mariadbd --no-defaults --skip-grant-tables --user={user} --datadir={folder}/data \
             --socket={folder}/data.socket --bind-address=127.0.0.1 --port={database_port} \
             --innodb-log-file-size=8M --innodb-flush-log-at-trx-commit=0"
        );
        self.spawn(&words(&options));
        self.wait_until("MariaDB listens", || scratch.path("slurm/data.socket").exists());
        let configuration = format!(
            "\
AuthInfo=socket={folder}/munge.socket
DbdHost=localhost
DbdAddr=127.0.0.1
DbdPort={port}
CommunicationParameters=NoInAddrAny
SlurmUser={user}
PidFile={folder}/slurmdbd.pid
StorageType=accounting_storage/mysql
StorageHost=127.0.0.1
StoragePort={database_port}
StorageUser=slurm
"
        );
        scratch.write("slurm/slurmdbd.conf", configuration);
        let private = PermissionsExt::from_mode(0o600);
        std::fs::set_permissions(scratch.path("slurm/slurmdbd.conf"), private).unwrap();
        self.spawn(&["slurmdbd", "-D"]);
        self.wait_until("slurmdbd answers", || {
            self.output(&words("sacctmgr -i add cluster test"));
            self.output(&words("sacctmgr -nP show cluster format=cluster")) == "test"
        });
        self.output(&words("sacctmgr -i add account algebra,other"));
        self.output(&words(&format!("sacctmgr -i add user {user} account=algebra,other")));
    }

    /// Sets how many jobs the account `algebra` may have in the queue.
    fn allow_jobs(&self, jobs: u32) {
        let change = "sacctmgr -i modify user where account=algebra set MaxSubmitJobs";
        self.output(&words(&format!("{change}={jobs}")));
        self.wait_until("the controller knows the limit", || {
            self.output(&words("scontrol show assoc_mgr flags=assoc"))
                .contains(&format!("MaxSubmitJobs={jobs}("))
        });
    }

    /// Points a command at this cluster alone.
    fn direct(&self, mut command: Command) -> Command {
        let path = format!("{}:/usr/sbin", std::env::var("PATH").unwrap());
        command.env("SLURM_CONF", self.scratch.path("slurm/slurm.conf")).env("PATH", path);
        command.env_remove("SLURM_CONF_SERVER").env_remove("SLURM_CLUSTERS");
        // As in a user's profile.
        command.env("SBATCH_ACCOUNT", "other");
        command
    }

    fn spawn(&mut self, line: &[&str]) {
        let log =
            std::fs::File::create(self.scratch.path(&format!("slurm/{}.out", line[0]))).unwrap();
        let mut command = self.direct(Command::new(line[0]));
        command.args(&line[1..]).stdin(Stdio::null()).stdout(log.try_clone().unwrap()).stderr(log);
        self.daemons.push(
            command.spawn().unwrap_or_else(|error| panic!("cannot start {}: {error}", line[0])),
        );
    }

    fn output(&self, line: &[&str]) -> String {
        let output = self.direct(Command::new(line[0])).args(&line[1..]).output();
        output
            .map(|output| String::from_utf8_lossy(&output.stdout).trim().to_owned())
            .unwrap_or_default()
    }

    fn cluster(&self, line: &str) -> Value {
        let run = Run::of(
            &mut self.direct(self.scratch.command(&words(&format!("cluster {line} --json")))),
        );
        assert_ne!(run.status, Some(2), "{run:#?}");
        run.rows().remove(0)
    }

    fn wait_until(&self, what: &str, mut is_so: impl FnMut() -> bool) {
        let deadline = Instant::now() + Duration::from_secs(1200);
        while !is_so() {
            let log = |name| {
                std::fs::read_to_string(self.scratch.path(&format!("slurm/{name}.out")))
                    .unwrap_or_default()
            };
            assert!(
                Instant::now() < deadline,
                "gave up waiting until {what}:\n{}",
                ["munged", "mariadbd", "slurmdbd", "slurmctld", "slurmd"].map(log).concat()
            );
            std::thread::sleep(Duration::from_millis(100));
        }
    }
}

impl Drop for Slurm<'_> {
    fn drop(&mut self) {
        if self.scratch.path("slurm/slurmd.out").exists() {
            self.output(&["scancel", "--partition=main"]);
            let deadline = Instant::now() + Duration::from_secs(40);
            while !self.output(&["squeue", "--noheader"]).is_empty() && Instant::now() < deadline {
                std::thread::sleep(Duration::from_millis(200));
            }
        }
        for daemon in self.daemons.iter_mut().rev() {
            let _ = rustix::process::kill_process(
                rustix::process::Pid::from_child(daemon),
                rustix::process::Signal::TERM,
            );
            let _ = daemon.wait();
        }
    }
}

#[test]
#[ignore = "needs Slurm"]
fn slurm_runs_order_7_in_8_shards_with_one_cancelled_and_retried() {
    let scratch = Scratch::new();
    let slurm = Slurm::start(&scratch, false);
    let submitted =
        slurm.cluster("submit semigroups --order 7 --shards 8 --partition main --time 30");
    assert_eq!(
        submitted["jobs"].as_array().unwrap().len(),
        2,
        "the site allows five tasks an array"
    );

    let has_saved_a_unit = || {
        let flags = rusqlite::OpenFlags::SQLITE_OPEN_READ_ONLY;
        let shard = rusqlite::Connection::open_with_flags(
            scratch.path("semicat-cluster/shard-2.db"),
            flags,
        );
        shard.and_then(|shard| shard.query_row("SELECT 1 FROM units", [], |_| Ok(()))).is_ok()
    };
    slurm.wait_until("shard 2 is midway", has_saved_a_unit);
    slurm.output(&["scancel", &format!("{}_1", submitted["jobs"][0])]);
    slurm.wait_until("the merge gives up", || {
        !matches!(slurm.cluster("status")["merge"].as_str(), Some("waiting" | "running"))
    });
    let status = slurm.cluster("status");
    assert_eq!(status["shards"], json!({ "done": [1, 3, 4, 5, 6, 7, 8], "cancelled": [2] }));
    assert_eq!(status["merge"], "failed");

    assert_eq!(slurm.cluster("retry")["shards"], json!([2]));
    slurm.wait_until("the shards are merged", || {
        let status = slurm.cluster("status");
        assert_eq!(status["needs_retry"], false, "{status}");
        status["complete"] == true
    });
    drop(slurm);
    assert!(
        std::fs::read_to_string(scratch.path("semicat-cluster/shard-2.log"))
            .unwrap()
            .contains("Resuming")
    );
    assert!(is_complete(&scratch, "order = 7 and semigroup"));

    scratch.text(&words("enumerate semigroups --order 7 --db single.db"));
    let merged = hashes(&scratch, "catalogue.db", "hash");
    assert_eq!(merged.len(), 1_627_672);
    assert!(merged == hashes(&scratch, "single.db", "hash"));
}

#[test]
#[ignore = "needs Slurm"]
fn slurm_with_accounting_limits_jobs_and_remembers_how_they_ended() {
    const DIR: &str = "100%a";
    let scratch = Scratch::new();
    let slurm = Slurm::start(&scratch, true);
    let cluster = |line: &str| slurm.cluster(&format!("{line} --dir {DIR}"));
    slurm.allow_jobs(3);
    let submitted = cluster(
        "submit semigroups --order 4 --shards 4 --account algebra --time 1 \
         --sbatch=--clusters=test --sbatch=--hold",
    );
    assert_eq!([&submitted["shards"], &submitted["held_back"]], [&json!([1, 2, 3]), &json!([4])]);
    assert_eq!(slurm.output(&words("squeue -hr -o %a")), ["algebra"; 3].join("\n"));
    assert_eq!(cluster("status")["shards"], json!({ "waiting": [1, 2, 3], "not submitted": [4] }));

    // Tasks that never started share one line of sacct.
    slurm.output(&["scancel", &submitted["jobs"][0].to_string()]);
    // The third shard waits at a pipe that nobody reads, until its time is up.
    let pipe = scratch.path(DIR).join("shard-3.out");
    slurm.output(&["mkfifo", pipe.to_str().unwrap()]);
    slurm.output(&["scontrol", "release", &submitted["jobs"][1].to_string()]);
    slurm.wait_until("the queue forgets them", || {
        slurm.output(&words("squeue --noheader --states=all")).is_empty()
    });
    assert_eq!(
        cluster("status")["shards"],
        json!({ "cancelled": [1, 2], "timed out": [3], "not submitted": [4] })
    );
    let log = scratch.path(DIR).join(format!("slurm-{}_2.log", submitted["jobs"][1]));
    assert!(std::fs::read_to_string(log).unwrap().contains("DUE TO TIME LIMIT"));

    std::fs::remove_file(pipe).unwrap();
    for script in ["shard.sh", "merge.sh"].map(|name| scratch.path(DIR).join(name)) {
        let text = std::fs::read_to_string(&script).unwrap();
        std::fs::write(script, text.replace("#SBATCH --hold\n", "")).unwrap();
    }
    slurm.allow_jobs(5);
    assert_eq!(cluster("retry --time 10")["shards"], json!([1, 2, 3, 4]));
    slurm.wait_until("the shards are merged", || {
        let status = cluster("status");
        assert_eq!(status["needs_retry"], false, "{status}");
        status["complete"] == true
    });
    assert_eq!(scratch.count("order = 4"), 188);
}
