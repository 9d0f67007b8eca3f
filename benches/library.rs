//! Times one small psibase value through the library. `docs/performance.md` gives the method.

use std::error::Error;
use std::hint::black_box;
use std::thread;
use std::time::{Duration, Instant};

use decode::{Encoding, Psibase, Schema};

const SCHEMA: &str = include_str!("../testdata/psibase/bank.json");
const HEX: &str = include_str!("../testdata/psibase/credit.hex");
const JSON: &str = r#"{"token":1,"receiver":"bob","amount":"250","memo":"lunch"}"#;

const ROUNDS: usize = 21;
const ROUND: Duration = Duration::from_millis(50);
/// So many calls hide the cost of reading the clock.
const BATCH: u32 = 100;

fn main() -> Result<(), Box<dyn Error>> {
    let digits = HEX.trim();
    let byte_at = |at| u8::from_str_radix(&digits[at..at + 2], 16);
    let packed: Vec<u8> = (0..digits.len()).step_by(2).map(byte_at).collect::<Result<_, _>>()?;

    let builder = Psibase::new().schema(Schema::from_text("bank.json", SCHEMA)).action("credit");
    let guessing = builder.compile()?;
    let raw = guessing.clone().encoding(Encoding::Raw);
    let hex = guessing.clone().encoding(Encoding::Hex);
    let check = |decoded: Result<decode::Decoded, _>| assert_eq!(decoded.unwrap().json(), JSON);

    println!("{:<36}{:>10}{:>10}{:>10}", "microseconds a call", "median", "least", "most");
    report("Decoder, bytes stated as raw", &|| check(raw.decode(black_box(&packed))));
    report("Decoder, bytes recognised", &|| check(guessing.decode(black_box(&packed))));
    report("Decoder, hex stated", &|| check(hex.decode(black_box(HEX))));
    report("Decoder, hex recognised", &|| check(guessing.decode(black_box(HEX))));
    report("Psibase::decode, compiling each time", &|| check(builder.decode(black_box(&packed))));
    report("a thread that does nothing", &|| thread::spawn(|| ()).join().unwrap());
    Ok(())
}

fn report(name: &str, call: &dyn Fn()) {
    let mut rounds = [(); ROUNDS].map(|()| microseconds_a_call(call));
    rounds.sort_by(f64::total_cmp);
    let (median, least, most) = (rounds[ROUNDS / 2], rounds[0], rounds[ROUNDS - 1]);
    println!("{name:<36}{median:>10.2}{least:>10.2}{most:>10.2}");
}

fn microseconds_a_call(call: &dyn Fn()) -> f64 {
    let (start, mut calls) = (Instant::now(), 0);
    while start.elapsed() < ROUND {
        (0..BATCH).for_each(|_| call());
        calls += BATCH;
    }
    start.elapsed().as_secs_f64() * 1e6 / f64::from(calls)
}
