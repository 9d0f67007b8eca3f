//! A node's URL, of which messages may show only the host.

use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;

use ureq::http::Uri;
use ureq::tls::TlsConfig;

use crate::diagnostic::{Error, Result};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
/// Shorter parts of a URL, such as `v3`, are no secrets and would match ordinary words.
const MIN_SECRET_LENGTH: usize = 6;

pub(super) struct Endpoint {
    pub(super) url: Uri,
    /// With its port, if the URL has one.
    pub(super) host: String,
}

impl Endpoint {
    pub(super) fn parse(url: &str) -> Result<Endpoint> {
        let url = url.parse::<Uri>().ok().filter(|url| {
            matches!(url.scheme_str(), Some("http" | "https"))
                && url.host().is_some_and(|host| !host.is_empty())
        });
        let url = url.ok_or_else(|| {
            Error::usage("--rpc must be a URL that starts with http:// or https://")
        })?;
        let port = url.port().map(|port| format!(":{port}")).unwrap_or_default();
        Ok(Endpoint { host: format!("{}{port}", url.host().unwrap_or_default()), url })
    }

    /// The URL with `last` added to its path, unless the path already ends in it.
    pub(super) fn with_path(&self, last: &str) -> Result<Uri> {
        let (url, last) = (self.url.to_string(), format!("/{last}"));
        let (base, query) = url.split_at(url.find('?').unwrap_or(url.len()));
        let base = base.trim_end_matches('/');
        let url = [base.strip_suffix(&last).unwrap_or(base), &last, query].concat().parse();
        url.map_err(|_| Error::usage("--rpc is too long a URL"))
    }

    /// Redirects are not followed: they would hand the request to a host that the user did not
    /// name.
    pub(super) fn agent(&self, timeout: Duration) -> ureq::Agent {
        #[allow(
            deprecated,
            reason = "ring builds with only a C compiler, and in a fraction of the time"
        )]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(provider).build();
        let config = ureq::Agent::config_builder()
            .tls_config(tls)
            .http_status_as_error(false)
            .max_redirects(0)
            .timeout_connect(Some(CONNECT_TIMEOUT.min(timeout)))
            .timeout_global(Some(timeout))
            .user_agent(concat!("decode/", env!("CARGO_PKG_VERSION")));
        // A proxy from the environment cannot reach a node on this machine.
        if self.is_loopback() { config.proxy(None) } else { config }.build().into()
    }

    fn is_loopback(&self) -> bool {
        let host = self.url.host().unwrap_or_default().trim_matches(['[', ']']);
        host == "localhost" || host.parse::<IpAddr>().is_ok_and(|address| address.is_loopback())
    }

    /// `message` without the URL's login, path and query, which nodes like to quote back.
    pub(super) fn without_secrets(&self, message: &str) -> String {
        let login = self
            .url
            .authority()
            .and_then(|authority| authority.as_str().rsplit_once('@'))
            .map_or("", |(login, _)| login);
        let path = self.url.path_and_query().map_or("", |path| path.as_str());
        let secrets = [login, path]
            .into_iter()
            .flat_map(|part| part.split([':', '/', '?', '&', '=']))
            .filter(|part| part.len() >= MIN_SECRET_LENGTH && !self.host.contains(part));
        secrets.fold(message.to_owned(), |message, secret| message.replace(secret, "…"))
    }
}
