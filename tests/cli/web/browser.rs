//! Headless Chromium, driven over WebDriver. `cargo xtask test` installs it.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::client::{Reply, Running, send};
use crate::scratch::Scratch;

pub const TAB: char = '\u{e004}';
pub const ENTER: char = '\u{e007}';

pub struct Browser {
    _driver: Running,
    port: u16,
    session: String,
}

/// Polls until there is a value. The deadline only keeps a failure from hanging.
#[track_caller]
pub fn eventually<T>(mut poll: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(value) = poll() {
            return value;
        }
        assert!(start.elapsed() < Duration::from_secs(120), "it never happened");
        std::thread::sleep(Duration::from_millis(25));
    }
}

fn is_root() -> bool {
    #[cfg(unix)]
    return rustix::process::geteuid().is_root();
    #[cfg(not(unix))]
    false
}

impl Browser {
    /// Its profile and its downloads go into `scratch`.
    pub fn start(scratch: &Scratch, runs_scripts: bool) -> Browser {
        let driver = Command::new("chromedriver")
            .arg("--port=0")
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let mut driver =
            Running(driver.expect("chromedriver must be on PATH; `cargo xtask test` installs it"));
        let mut lines =
            BufReader::new(driver.0.stdout.as_mut().unwrap()).lines().map(Result::unwrap);
        let port = lines.find_map(|line| {
            line.split_once("successfully on port ")?.1.trim_end_matches('.').parse().ok()
        });
        let mut browser = Browser { _driver: driver, port: port.unwrap(), session: String::new() };

        let profile = format!("--user-data-dir={}", scratch.path("profile").display());
        let mut arguments = vec![
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--window-size=1280,900",
            &profile,
        ];
        arguments.extend(is_root().then_some("--no-sandbox"));
        let preferences = json!({
            "download.default_directory": scratch.path("downloads"),
            "profile.managed_default_content_settings.javascript": if runs_scripts { 1 } else { 2 },
        });
        let capabilities = json!({
            "goog:chromeOptions": { "args": arguments, "prefs": preferences },
            "goog:loggingPrefs": { "browser": "WARNING" },
        });
        let session = browser.post("", json!({ "capabilities": { "alwaysMatch": capabilities } }));
        browser.session = format!("/{}", session["sessionId"].as_str().unwrap());
        browser
    }

    #[track_caller]
    fn call(&self, method: &str, path: &str, body: &str) -> Value {
        let request = format!("{method} /session{}{path}", self.session);
        Reply::read(send(self.port, "localhost", &request, body.as_bytes())).json(200)["value"]
            .take()
    }

    #[track_caller]
    fn post(&self, path: &str, body: Value) -> Value {
        self.call("POST", path, &body.to_string())
    }

    #[track_caller]
    fn get(&self, path: &str) -> String {
        self.call("GET", path, "").as_str().unwrap().to_owned()
    }

    pub fn open(&self, url: &str) {
        self.post("/url", json!({ "url": url }));
    }

    pub fn url(&self) -> String {
        self.get("/url")
    }

    pub fn title(&self) -> String {
        self.get("/title")
    }

    /// The paths of the elements that a CSS selector picks.
    pub fn all(&self, selector: &str) -> Vec<String> {
        let found = self.post("/elements", json!({ "using": "css selector", "value": selector }));
        let references = found
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|element| element.as_object().unwrap().values());
        references.map(|reference| format!("/element/{}", reference.as_str().unwrap())).collect()
    }

    #[track_caller]
    fn one(&self, selector: &str) -> String {
        self.all(selector)
            .into_iter()
            .next()
            .unwrap_or_else(|| panic!("no {selector} at {}", self.url()))
    }

    #[track_caller]
    pub fn text(&self, selector: &str) -> String {
        self.get(&format!("{}/text", self.one(selector)))
    }

    pub fn texts(&self, selector: &str) -> Vec<String> {
        self.all(selector).iter().map(|element| self.get(&format!("{element}/text"))).collect()
    }

    #[track_caller]
    pub fn value(&self, selector: &str) -> String {
        self.get(&format!("{}/property/value", self.one(selector)))
    }

    #[track_caller]
    pub fn click(&self, selector: &str) {
        self.post(&format!("{}/click", self.one(selector)), json!({}));
    }

    #[track_caller]
    pub fn type_into(&self, selector: &str, text: &str) {
        self.post(&format!("{}/value", self.one(selector)), json!({ "text": text }));
    }

    /// Presses keys, wherever the focus is.
    pub fn press(&self, keys: &str) {
        let strokes = keys
            .chars()
            .flat_map(|key| ["keyDown", "keyUp"].map(|kind| json!({ "type": kind, "value": key })));
        self.post("/actions", json!({ "actions": [{ "type": "key", "id": "keys", "actions": strokes.collect::<Value>() }] }));
    }

    /// Does something that leads to another page, and waits for that page.
    #[track_caller]
    pub fn leave_by(&self, action: impl FnOnce()) {
        let footer = self.all("footer");
        action();
        eventually(|| Some(self.all("footer")).filter(|now| !now.is_empty() && *now != footer));
    }

    #[track_caller]
    pub fn follow(&self, selector: &str) {
        self.leave_by(|| self.click(selector));
    }

    pub fn evaluate(&self, expression: &str) -> Value {
        self.post("/execute/sync", json!({ "script": format!("return {expression}"), "args": [] }))
    }

    pub fn be_a_phone(&self, width: u32) {
        let metrics =
            json!({ "width": width, "height": 740, "deviceScaleFactor": 1, "mobile": false });
        self.post(
            "/goog/cdp/execute",
            json!({ "cmd": "Emulation.setDeviceMetricsOverride", "params": metrics }),
        );
    }

    /// What the console has complained of, such as a breach of the content security policy.
    pub fn complaints(&self) -> Value {
        self.post("/se/log", json!({ "type": "browser" }))
    }
}

impl Drop for Browser {
    /// Ending the driver alone would leave Chromium running.
    fn drop(&mut self) {
        if !self.session.is_empty() {
            Reply::read(send(
                self.port,
                "localhost",
                &format!("DELETE /session{}", self.session),
                b"",
            ));
        }
    }
}
