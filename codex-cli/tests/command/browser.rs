//! Drives Chromium through its WebDriver.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

pub struct Browser {
    driver: Child,
    port: u16,
    session: String,
}

impl Browser {
    pub fn open(page: &Path, has_scripts: bool) -> Self {
        let mut driver =
            Command::new("chromedriver").arg("--port=0").stdout(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(driver.stdout.as_mut().unwrap()).lines().map(Result::unwrap);
        let mut ports = lines.filter(|line| line.contains("successfully"));
        let port = ports
            .next()
            .unwrap()
            .rsplit(' ')
            .next()
            .unwrap()
            .trim_end_matches('.')
            .parse()
            .unwrap();
        let mut browser = Self { driver, port, session: String::new() };
        let options = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync";
        // Chromium does not start as root without it.
        let arguments: Vec<_> = options
            .split(' ')
            .chain(rustix::process::geteuid().is_root().then_some("--no-sandbox"))
            .collect();
        let settings = json!({"profile.managed_default_content_settings.javascript": if has_scripts { 1 } else { 2 }});
        let wanted = json!({"capabilities": {"alwaysMatch": {"goog:chromeOptions": {"args": arguments, "prefs": settings}}}});
        browser.session =
            format!("/{}", browser.ask("POST", "", &wanted)["sessionId"].as_str().unwrap());
        browser.ask("POST", "/url", &json!({"url": format!("file://{}", page.display())}));
        browser
    }

    fn send(&self, method: &str, path: &str, body: &Value) -> std::io::Result<Vec<u8>> {
        let (mut stream, body) = (TcpStream::connect(("127.0.0.1", self.port))?, body.to_string());
        write!(
            stream,
            "{method} /session{}{path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {}\r\n\r\n{body}",
            self.session,
            body.len()
        )?;
        let mut reader = BufReader::new(stream);
        let head: Vec<_> = (&mut reader)
            .lines()
            .map_while(Result::ok)
            .take_while(|line| !line.is_empty())
            .collect();
        let length = head.iter().find_map(|line| {
            line.to_lowercase().strip_prefix("content-length:")?.trim().parse().ok()
        });
        let mut answer = vec![0; length.unwrap_or(0)];
        reader.read_exact(&mut answer).map(|()| answer)
    }

    fn ask(&self, method: &str, path: &str, body: &Value) -> Value {
        let answer = serde_json::from_slice::<Value>(&self.send(method, path, body).unwrap())
            .unwrap()["value"]
            .take();
        assert!(answer["error"].is_null(), "{answer}");
        answer
    }

    fn find(&self, selector: &str) -> Vec<String> {
        let found =
            self.ask("POST", "/elements", &json!({"using": "css selector", "value": selector}));
        let id = |element: &Value| {
            format!(
                "/element/{}",
                element.as_object().unwrap().values().next().unwrap().as_str().unwrap()
            )
        };
        found.as_array().unwrap().iter().map(id).collect()
    }

    /// The text of each of these elements that shows.
    pub fn texts(&self, selector: &str) -> Vec<String> {
        let text = |element: String| {
            self.ask("GET", &format!("{element}/text"), &json!({})).as_str().unwrap().to_owned()
        };
        self.find(selector).into_iter().map(text).filter(|text| !text.is_empty()).collect()
    }

    pub fn click(&self, selector: &str) {
        self.ask("POST", &format!("{}/click", self.find(selector)[0]), &json!({}));
    }

    /// What a script returns.
    pub fn value_of(&self, script: &str) -> Value {
        self.ask("POST", "/execute/sync", &json!({"script": script, "args": []}))
    }

    pub fn resize(&self, width: u32, height: u32) {
        self.ask("POST", "/window/rect", &json!({"width": width, "height": height}));
    }

    pub fn press(&self, keys: &str) {
        let actions: Vec<_> = keys
            .chars()
            .flat_map(|key| ["keyDown", "keyUp"].map(|kind| json!({"type": kind, "value": key})))
            .collect();
        self.ask(
            "POST",
            "/actions",
            &json!({"actions": [{"type": "key", "id": "keyboard", "actions": actions}]}),
        );
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = self.send("DELETE", "", &json!({}));
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}
