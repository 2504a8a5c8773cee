//! `brakesim._core`: the library's `Scenario` and `Answer`. The Python package gives them their manners.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use brakesim::{Error, Solver, Values};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use pyo3::{IntoPyObjectExt, create_exception};

create_exception!(brakesim, InputError, PyValueError, "Bad input, with the command's message.");
create_exception!(brakesim, SolveError, PyRuntimeError, "The integrator could not finish.");

/// How often Python gets to see Ctrl-C and the progress.
const TICK: Duration = Duration::from_millis(50);

fn raised(error: impl Into<Error>) -> PyErr {
    match error.into() {
        Error::Input(error) => InputError::new_err(error.to_string()),
        error => SolveError::new_err(error.to_string()),
    }
}

fn solver_named(name: &str) -> PyResult<Solver> {
    let known = [Solver::Fast, Solver::Reference].into_iter().find(|it| it.as_str().eq_ignore_ascii_case(name));
    known.ok_or_else(|| {
        InputError::new_err(format!("there is no solver {name:?}\n  fix: use \"fast\" or \"reference\""))
    })
}

fn words(flags: &[String]) -> Vec<&str> {
    flags.iter().map(String::as_str).collect()
}

/// Does `work` without the GIL, on `jobs` threads or else on every core, and calls `tick` meanwhile.
/// After Ctrl-C or an error in `tick` it returns at once, and leaves `work` to end by itself.
fn wait_for<T: Send + 'static>(
    py: Python<'_>,
    jobs: Option<usize>,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
    mut tick: impl FnMut() -> PyResult<()>,
) -> PyResult<T> {
    // The global pool would hang in a process that `multiprocessing` has forked.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs.unwrap_or(0)).panic_handler(|_| {}).build();
    let pool = pool.map_err(|error| PyRuntimeError::new_err(format!("cannot start the threads: {error}")))?;
    let (sender, mut receiver) = mpsc::channel();
    pool.spawn(move || drop(sender.send(work())));
    loop {
        let waiting = &mut receiver;
        let received = py.detach(move || waiting.recv_timeout(TICK));
        py.check_signals()?;
        tick()?;
        match received {
            Ok(result) => return result.map_err(raised),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Err(PyRuntimeError::new_err("brakesim panicked")),
        }
    }
}

fn answer(
    py: Python<'_>,
    jobs: Option<usize>,
    work: impl FnOnce() -> Result<brakesim::Answer, Error> + Send + 'static,
) -> PyResult<Answer> {
    wait_for(py, jobs, work, || Ok(())).map(Answer)
}

#[pyclass(frozen, module = "brakesim._core")]
struct Scenario(brakesim::Scenario);

#[pymethods]
impl Scenario {
    #[staticmethod]
    fn load(path: PathBuf) -> PyResult<Self> {
        brakesim::Scenario::load(path).map(Self).map_err(raised)
    }

    #[staticmethod]
    fn parse(text: &str) -> PyResult<Self> {
        brakesim::Scenario::parse(text).map(Self).map_err(raised)
    }

    fn name(&self) -> &str {
        self.0.name()
    }

    fn with_settings(&self, settings: Vec<(String, String)>) -> PyResult<Self> {
        let mut scenario = self.0.clone();
        settings.iter().try_for_each(|(key, value)| scenario.set(key, value)).map_err(raised)?;
        Ok(Self(scenario))
    }

    fn run(&self, py: Python<'_>, solver: &str) -> PyResult<Answer> {
        let (scenario, solver) = (self.0.clone(), solver_named(solver)?);
        answer(py, Some(1), move || brakesim::Answer::run(&scenario, solver))
    }

    fn sweep(
        &self,
        solver: &str,
        jobs: Option<usize>,
        cross_check: f64,
        progress: &Bound<'_, PyAny>,
    ) -> PyResult<Answer> {
        let (scenario, solver) = (self.0.clone(), solver_named(solver)?);
        let cross_check = Duration::try_from_secs_f64(cross_check)
            .map_err(|_| InputError::new_err("cross_check is out of range\n  fix: give seconds, from 0 up"))?;
        let shared = Arc::new((Mutex::new(None), AtomicBool::new(false)));
        let (reached, abandoned) = &*Arc::clone(&shared);
        let report = move |done, cases| {
            let (reached, abandoned) = &*shared;
            *reached.lock().unwrap_or_else(PoisonError::into_inner) = Some((done, cases));
            if abandoned.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let tick = || {
            let news = reached.lock().unwrap_or_else(PoisonError::into_inner).take();
            news.map_or(Ok(()), |news| progress.call1(news).map(drop))
        };
        let work = move || brakesim::Answer::sweep(&scenario, solver, cross_check, report);
        let answer = wait_for(progress.py(), jobs, work, tick);
        abandoned.store(true, Ordering::Relaxed);
        answer?.map(Answer).ok_or_else(|| PyRuntimeError::new_err("the sweep was stopped"))
    }

    fn solve(&self, py: Python<'_>, solver: &str, key: String, low: String, high: String) -> PyResult<Answer> {
        let (scenario, solver) = (self.0.clone(), solver_named(solver)?);
        answer(py, None, move || brakesim::Answer::solve(&scenario, solver, &key, &low, &high))
    }

    fn fit(&self, py: Python<'_>, solver: &str, flags: Vec<String>) -> PyResult<Answer> {
        let (scenario, solver) = (self.0.clone(), solver_named(solver)?);
        answer(py, None, move || brakesim::Answer::fit(&scenario, solver, &words(&flags)))
    }

    fn design(&self, flags: Vec<String>) -> PyResult<Answer> {
        brakesim::Answer::design(&self.0, &words(&flags)).map(Answer).map_err(raised)
    }
}

#[pyfunction]
fn read_cycle(py: Python<'_>, path: PathBuf, flags: Vec<String>) -> PyResult<Answer> {
    answer(py, Some(1), move || brakesim::Answer::cycle(path, &words(&flags)))
}

#[pyclass(frozen, module = "brakesim._core")]
struct Answer(brakesim::Answer);

#[pymethods]
impl Answer {
    fn json(&self) -> &str {
        self.0.json()
    }

    fn text(&self) -> &str {
        self.0.text()
    }

    fn tables(&self) -> Vec<&str> {
        self.0.tables().collect()
    }

    /// Numbers come as the bytes of doubles, which NumPy takes without a copy.
    fn columns<'py>(&self, py: Python<'py>, table: &str) -> PyResult<Vec<(&str, Bound<'py, PyAny>)>> {
        let cells = |values: &Values| match values {
            Values::Numbers(numbers) => PyByteArray::new_with(py, size_of_val(&numbers[..]), |bytes| {
                bytes.as_chunks_mut().0.iter_mut().zip(numbers).for_each(|(bytes, it)| *bytes = it.to_ne_bytes());
                Ok(())
            })
            .map(Bound::into_any),
            Values::Texts(texts) => texts.into_bound_py_any(py),
            _ => Err(PyRuntimeError::new_err("this kind of column is unknown")),
        };
        self.0.columns(table).map(|(name, values)| Ok((name, cells(values)?))).collect()
    }

    fn charts(&self) -> Vec<&str> {
        self.0.charts().collect()
    }

    fn svg(&self, chart: &str) -> Option<String> {
        self.0.svg(chart)
    }
}

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("InputError", module.py().get_type::<InputError>())?;
    module.add("SolveError", module.py().get_type::<SolveError>())?;
    module.add_class::<Scenario>()?;
    module.add_class::<Answer>()?;
    module.add_function(wrap_pyfunction!(read_cycle, module)?)
}
