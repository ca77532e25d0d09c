//! Drives headless Chromium by its DevTools protocol, over a pipe.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{fs, thread};

/// Only a browser that hangs takes this long to answer.
const PATIENCE: Duration = Duration::from_secs(120);
/// The protocol uses descriptors 3 and 4. The sandbox cannot start as root, as in a container.
const LAUNCH: &str = "exec chromium --headless --no-sandbox --disable-gpu --disable-dev-shm-usage \
    --disable-background-networking --host-resolver-rules='MAP * ~NOTFOUND' --window-size=1280,900 \
    --remote-debugging-pipe --user-data-dir=\"$0\" 3<&0 4>&1 </dev/null >\"$0.log\" 2>&1";

pub struct Tab {
    browser: Child,
    messages: Receiver<Value>,
    session: Option<Value>,
    calls: u64,
    events: Vec<Value>,
}

impl Tab {
    /// Starts a browser that can reach no host, and loads `page` from a file.
    pub fn open(name: &str, page: &str) -> Tab {
        let directory = crate::scratch(name);
        let file = directory.join("page.html");
        fs::write(&file, page).unwrap();

        let mut command = Command::new("sh");
        command.args(["-c", LAUNCH]).arg(directory.join("chromium"));
        let mut browser = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(browser.stdout.take().unwrap()).split(0).map_while(Result::ok);
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            replies.map(|reply| serde_json::from_slice(&reply).unwrap()).try_for_each(|m| sender.send(m))
        });

        let mut tab = Tab { browser, messages, session: None, calls: 0, events: Vec::new() };
        let target = tab.call("Target.createTarget", json!({ "url": "about:blank" }));
        let attach = json!({ "targetId": target["targetId"], "flatten": true });
        tab.session = Some(tab.call("Target.attachToTarget", attach)["sessionId"].take());
        for domain in ["Page", "Runtime", "Log", "Network"] {
            tab.call(&format!("{domain}.enable"), json!({}));
        }
        tab.call("Page.navigate", json!({ "url": format!("file://{}", file.display()) }));
        tab.wait_until("document.readyState === 'complete'");
        tab
    }

    pub fn evaluate(&mut self, expression: &str) -> Value {
        let request = json!({ "expression": expression, "returnByValue": true, "awaitPromise": true });
        let mut reply = self.call("Runtime.evaluate", request);
        assert!(reply["exceptionDetails"].is_null(), "{expression}: {reply}");
        reply["result"]["value"].take()
    }

    pub fn wait_until(&mut self, condition: &str) {
        self.evaluate(&format!("new Promise(done => setInterval(() => ({condition}) && done(), 20))"));
    }

    /// The text of each element that the selector finds.
    pub fn texts(&mut self, selector: &str) -> Vec<String> {
        let texts = format!("[...document.querySelectorAll('{selector}')].map(each => each.textContent)");
        serde_json::from_value(self.evaluate(&texts)).unwrap()
    }

    pub fn text(&mut self, selector: &str) -> String {
        self.texts(selector).concat()
    }

    /// Clicks the middle of an element with the mouse.
    pub fn click(&mut self, selector: &str) {
        let area =
            self.evaluate(&format!("document.querySelector('{selector}').getBoundingClientRect().toJSON()"));
        let middle = |start, size| area[start].as_f64().unwrap() + area[size].as_f64().unwrap() / 2.0;
        let (x, y) = (middle("x", "width"), middle("y", "height"));
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({ "type": kind, "x": x, "y": y, "button": "left", "clickCount": 1 });
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    pub fn press(&mut self, key: &str) {
        for kind in ["keyDown", "keyUp"] {
            self.call("Input.dispatchKeyEvent", json!({ "type": kind, "key": key }));
        }
    }

    /// Exceptions, console messages, and requests for anything but the page.
    pub fn complaints(&mut self) -> Vec<&Value> {
        // Its reply comes after every event so far.
        self.evaluate("0");
        let is_complaint = |event: &&Value| match event["method"].as_str() {
            Some("Runtime.exceptionThrown" | "Runtime.consoleAPICalled" | "Log.entryAdded") => true,
            Some("Network.requestWillBeSent") => {
                let url = event["params"]["request"]["url"].as_str().unwrap();
                !url.ends_with("/page.html") && !url.starts_with("data:")
            }
            _ => false,
        };
        self.events.iter().filter(is_complaint).collect()
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        self.calls += 1;
        let mut request = json!({ "id": self.calls, "method": method, "params": params });
        if let Some(session) = &self.session {
            request["sessionId"] = session.clone();
        }
        write!(self.browser.stdin.as_ref().unwrap(), "{request}\0").expect("`chromium` is installed");
        loop {
            let mut message = self.messages.recv_timeout(PATIENCE).expect("`chromium` runs and answers");
            assert_ne!(message["method"], "Page.javascriptDialogOpening", "injected code ran");
            if message["id"] == self.calls {
                assert!(message["error"].is_null(), "{request}: {message}");
                return message["result"].take();
            }
            self.events.push(message);
        }
    }
}

impl Drop for Tab {
    fn drop(&mut self) {
        // Chromium exits when its pipe closes, which `wait` does first.
        let _ = self.browser.wait();
    }
}
