//! A sign of life for a job that takes more than a second, on a terminal only.

use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use fpseries_expr::Progress;
use indicatif::{ProgressBar, ProgressStyle};

const QUIET: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

/// Shows until it is dropped, and then clears its line.
pub struct Indicator(Option<(Sender<Progress>, JoinHandle<()>)>);

impl Indicator {
    pub fn start() -> Self {
        if !std::io::stderr().is_terminal() {
            return Self(None);
        }
        let ((sender, receiver), start) = (channel::<Progress>(), Instant::now());
        let draw = move || {
            let (mut bar, mut latest) = (None, Progress::default());
            loop {
                match receiver.recv_timeout(TICK) {
                    Ok(progress) => latest = progress,
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => {
                        break bar.iter().for_each(ProgressBar::finish_and_clear);
                    }
                }
                if start.elapsed() >= QUIET {
                    let bar = bar.get_or_insert_with(|| {
                        ProgressBar::new_spinner().with_style(ProgressStyle::default_spinner())
                    });
                    let Progress { done, total, primes, .. } = latest;
                    let state = if total == 0 {
                        "working".into()
                    } else {
                        format!("{done} of {total} terms, {primes} primes")
                    };
                    bar.set_message(format!("{state}, {} s", start.elapsed().as_secs()));
                    bar.tick();
                }
            }
        };
        Self(std::thread::Builder::new().spawn(draw).ok().map(|thread| (sender, thread)))
    }

    pub fn update(&self, progress: Progress) -> ControlFlow<()> {
        if let Some((sender, _)) = &self.0 {
            let _ = sender.send(progress);
        }
        ControlFlow::Continue(())
    }
}

impl Drop for Indicator {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.0.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}
