//! Figures as text and as a picture.

pub mod chart;
mod table;

pub use table::Table;

/// `1234567` as `1,234,567`.
pub fn grouped(number: u64) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", grouped(number / 1000), number % 1000)
    }
}

pub fn seconds(seconds: f64) -> String {
    format!("{seconds:.3}")
}

pub fn ratio(ratio: f64) -> String {
    if ratio < 9.995 { format!("{ratio:.2}") } else { format!("{ratio:.1}") }
}

/// In units of 10⁶ bytes, or nothing where the system does not say.
pub fn megabytes(bytes: Option<u64>) -> String {
    bytes.map(|bytes| format!("{:.1}", bytes as f64 / 1e6)).unwrap_or_default()
}

pub fn threads(count: usize) -> String {
    if count == 1 { "1 thread".into() } else { format!("{count} threads") }
}

pub fn geometric_mean(ratios: impl IntoIterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<f64> = ratios.into_iter().map(f64::ln).collect();
    (!logarithms.is_empty()).then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp())
}
