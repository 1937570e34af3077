//! Running a call: on the pool's threads, while the caller waits without the interpreter's lock and looks for signals.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::mpsc::sync_channel;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;

use pyo3::exceptions::{PyException, PyRuntimeError};
use pyo3::prelude::*;
use quatclass::{Error, ErrorKind, Progress};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::calls;
use crate::value::{UNEXPECTED, Value};

/// The time between looks for signals, and between reports of progress.
const TICK: Duration = Duration::from_millis(50);
const NAP: Duration = Duration::from_millis(1);

/// The number of threads, 0 for all cores, and their pool. It is locked only under the interpreter's lock, so a fork
/// never finds it locked.
static POOL: Mutex<(usize, Option<ThreadPool>)> = Mutex::new((0, None));
/// The calls that are under way, abandoned ones included.
static RUNNING: AtomicUsize = AtomicUsize::new(0);
/// A token of each call that was stopped, which lives until the call has really ended. It is locked as the pool is.
static STOPPED: Mutex<Vec<Weak<()>>> = Mutex::new(Vec::new());
/// The threads that are about to fork. No call starts meanwhile.
static FORKING: AtomicUsize = AtomicUsize::new(0);

pyo3::create_exception!(
    quatclass._native,
    Failure,
    PyException,
    "The kind and the message of an error of the library."
);

pub fn raise(error: Error) -> PyErr {
    match error.kind() {
        ErrorKind::Io(UNEXPECTED) => Failure::new_err((ErrorKind::Internal.to_string(), error.to_string())),
        ErrorKind::Io(kind) => std::io::Error::new(kind, error.to_string()).into(),
        kind => Failure::new_err((kind.to_string(), error.to_string())),
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Follows calls, and stops them. Once it has stopped one, it and every value that was made under it are spent.
#[pyclass(frozen, module = "quatclass._native")]
pub struct Watch {
    progress: Progress,
    latest: Arc<Mutex<Option<(String, f64)>>>,
    stopped: AtomicBool,
}

#[pymethods]
impl Watch {
    #[new]
    fn new() -> Self {
        let latest = Arc::new(Mutex::new(None));
        let slot = latest.clone();
        let progress = Progress::new(move |stage, done| *lock(&slot) = Some((stage.to_owned(), done)));
        Self { progress, latest, stopped: AtomicBool::new(false) }
    }

    #[getter]
    fn stopped(&self) -> bool {
        self.stopped.load(SeqCst)
    }
}

impl Watch {
    fn attend(&self, py: Python<'_>, listener: Option<&Bound<'_, PyAny>>) -> PyResult<()> {
        py.check_signals()?;
        let latest = lock(&self.latest).take();
        listener.zip(latest).map_or(Ok(()), |(listener, latest)| listener.call1(latest).map(drop))
    }
}

fn wait_while(py: Python<'_>, busy: impl Fn() -> bool) -> PyResult<()> {
    while busy() {
        py.detach(|| std::thread::sleep(NAP));
        py.check_signals()?;
    }
    Ok(())
}

fn spawn(py: Python<'_>, work: impl FnOnce() + Send + 'static) -> PyResult<()> {
    wait_while(py, || FORKING.load(SeqCst) > 0)?;
    let (threads, slot) = &mut *lock(&POOL);
    let pool = slot.take().map_or_else(|| ThreadPoolBuilder::new().num_threads(*threads).build(), Ok);
    let pool = pool.map_err(|error| PyRuntimeError::new_err(format!("the threads could not start: {error}")))?;
    RUNNING.fetch_add(1, SeqCst);
    slot.insert(pool).spawn(|| {
        work();
        RUNNING.fetch_sub(1, SeqCst);
    });
    Ok(())
}

/// Makes the call with this name. An exception from a signal handler or from `listener` stops it, and is raised at once.
#[pyfunction]
pub fn call<'py>(
    name: &str,
    arguments: Vec<Bound<'py, PyAny>>,
    wrap: &Bound<'py, PyAny>,
    watch: &Watch,
    listener: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = wrap.py();
    let (function, quick) = calls::find(name).map_err(raise)?;
    let arguments = arguments.iter().map(Value::from_python).collect::<PyResult<Vec<_>>>()?;
    let progress = watch.progress.clone();
    let work = move || catch_unwind(AssertUnwindSafe(|| function(arguments, &progress)));
    let outcome = if quick {
        work()
    } else {
        let (sender, receiver) = sync_channel(1);
        let token = Arc::new(());
        let alive = Arc::downgrade(&token);
        spawn(py, move || {
            let _ = sender.send(work());
            drop(token);
        })?;
        let receiver = Mutex::new(receiver);
        loop {
            if let Ok(outcome) = py.detach(|| lock(&receiver).recv_timeout(TICK)) {
                break outcome;
            }
            if let Err(exception) = watch.attend(py, listener) {
                watch.stopped.store(true, SeqCst);
                watch.progress.stop();
                // The work may take a while to notice. It keeps its threads, and later calls get new ones.
                lock(&POOL).1 = None;
                lock(&STOPPED).push(alive);
                return Err(exception);
            }
        }
    };
    let panicked = |_| {
        Failure::new_err((ErrorKind::Internal.to_string(), format!("`{name}` panicked, which is a bug in quatclass")))
    };
    outcome.map_err(panicked)?.map_err(raise)?.into_python(wrap)
}

/// Sets the number of threads of later calls; 0 stands for all cores.
#[pyfunction]
pub fn set_threads(count: usize) {
    *lock(&POOL) = (count, None);
}

/// Waits until the calls that were stopped have ended, and so have let go of their files.
#[pyfunction]
pub fn wait_for_stopped(py: Python<'_>) -> PyResult<()> {
    wait_while(py, || {
        let mut stopped = lock(&STOPPED);
        stopped.retain(|token| token.strong_count() > 0);
        !stopped.is_empty()
    })
}

/// Waits until no call is under way, so that the child inherits no lock that is held and no value that is half made.
#[pyfunction]
pub fn before_fork(py: Python<'_>) -> PyResult<()> {
    FORKING.fetch_add(1, SeqCst);
    wait_while(py, || RUNNING.load(SeqCst) > 0)
}

/// Lets calls start again.
#[pyfunction]
pub fn after_fork(in_child: bool) {
    if in_child {
        // The pool's threads stayed behind, and dropping it would try to wake them.
        std::mem::forget(lock(&POOL).1.take());
        lock(&STOPPED).clear();
        [&RUNNING, &FORKING].into_iter().for_each(|counter| counter.store(0, SeqCst));
    } else {
        FORKING.fetch_sub(1, SeqCst);
    }
}
