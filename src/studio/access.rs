//! Who may ask the studio anything.
//!
//! Any page in the user's browser can send requests to 127.0.0.1, and can point a name of its own
//! there. The token keeps out the first, and the `Host` the second.

use hyper::HeaderMap;
use hyper::header::{HOST, HeaderValue, ORIGIN};

pub(super) struct Access {
    port: u16,
    token: String,
}

impl Access {
    pub fn new(port: u16) -> std::io::Result<Self> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes).map_err(|error| std::io::Error::other(error.to_string()))?;
        Ok(Self { port, token: format!("{:032x}", u128::from_be_bytes(bytes)) })
    }

    /// The token leads the path, so every relative address carries it.
    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// What follows the token in `path`, or why the request is refused.
    pub fn admit<'a>(&self, path: &'a str, headers: &HeaderMap) -> Result<&'a str, &'static str> {
        let is_ours = |scheme: &str, value: &HeaderValue| {
            ["127.0.0.1", "localhost"]
                .iter()
                .any(|host| *value == format!("{scheme}{host}:{}", self.port))
        };
        if !headers.contains_key(HOST)
            || !headers.get_all(HOST).iter().all(|host| is_ours("", host))
        {
            return Err("the studio answers only at 127.0.0.1");
        }
        if !headers.get_all(ORIGIN).iter().all(|origin| is_ours("http://", origin)) {
            return Err("the studio answers only its own page");
        }
        let (token, rest) =
            path.strip_prefix('/').and_then(|path| path.split_once('/')).unwrap_or_default();
        // Every byte is compared, so that the time taken does not tell how many were right.
        let differences =
            token.bytes().zip(self.token.bytes()).fold(0, |sum, (a, b)| sum | (a ^ b));
        if differences != 0 || token.len() != self.token.len() {
            return Err("use the whole address that glyphfair studio printed");
        }
        Ok(rest)
    }
}
