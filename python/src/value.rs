//! Values on their way between Python and the library. They need no interpreter, so any thread can work on them.

use std::any::Any;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io;
use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyInt, PyList, PyString};
use quatclass::*;

pub enum Value {
    Nothing,
    Truth(bool),
    Integer(Integer),
    Rational(Rational),
    Text(String),
    Bytes(Vec<u8>),
    /// Numbers in the machine's own layout.
    Words(Vec<u32>),
    List(Vec<Value>),
    Object(Arc<dyn Object>),
}

/// A value of the library that Python holds without looking inside.
pub trait Object: Any + Send + Sync {
    fn kind(&self) -> &'static str;

    fn text(&self) -> String {
        self.kind().into()
    }

    fn equals(&self, _other: &dyn Any) -> bool {
        false
    }

    fn digest(&self) -> u64 {
        0
    }
}

#[pyclass(frozen, module = "quatclass._native")]
pub struct Handle(Arc<dyn Object>);

#[pymethods]
impl Handle {
    #[getter]
    fn kind(&self) -> &'static str {
        self.0.kind()
    }

    fn __str__(&self) -> String {
        self.0.text()
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.0.equals(&*other.0)
    }

    fn __hash__(&self) -> u64 {
        self.0.digest()
    }
}

/// Large integers cross as decimals, which Python converts at any length, unlike strings.
fn decimal<'py>(py: Python<'py>, value: impl IntoPyObject<'py>) -> PyResult<Bound<'py, PyAny>> {
    py.import("decimal")?.call_method1("Decimal", (value,))
}

fn integer<'py>(py: Python<'py>, value: &Integer) -> PyResult<Bound<'py, PyAny>> {
    match value.to_i64() {
        Some(small) => small.into_bound_py_any(py),
        None => py.get_type::<PyInt>().call1((decimal(py, value.to_string())?,)),
    }
}

impl Value {
    /// An object of the package stands for its `_handle`.
    pub fn from_python(value: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(if value.is_none() {
            Self::Nothing
        } else if value.is_instance_of::<PyInt>() {
            Self::Integer(match value.extract::<i64>() {
                Ok(small) => small.into(),
                Err(_) => decimal(value.py(), value)?.to_string().parse().map_err(crate::job::raise)?,
            })
        } else if value.is_instance_of::<PyString>() {
            Self::Text(value.extract()?)
        } else if let Ok(bytes) = value.cast::<PyBytes>() {
            Self::Bytes(bytes.as_bytes().to_vec())
        } else if let Ok(list) = value.cast::<PyList>() {
            Self::List(list.iter().map(|item| Self::from_python(&item)).collect::<PyResult<_>>()?)
        } else if let Ok(handle) = value.cast::<Handle>() {
            Self::Object(handle.get().0.clone())
        } else {
            Self::from_python(&value.getattr("_handle")?)?
        })
    }

    /// `wrap` makes an object of the package from a handle.
    pub fn into_python<'py>(self, wrap: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = wrap.py();
        match self {
            Self::Nothing => Ok(py.None().into_bound(py)),
            Self::Truth(truth) => truth.into_bound_py_any(py),
            Self::Integer(value) => integer(py, &value),
            Self::Rational(value) => py
                .import("fractions")?
                .call_method1("Fraction", (integer(py, value.numerator())?, integer(py, value.denominator())?)),
            Self::Text(text) => text.into_bound_py_any(py),
            Self::Bytes(bytes) => Ok(PyBytes::new(py, &bytes).into_any()),
            Self::Words(words) => PyByteArray::new_with(py, 4 * words.len(), |bytes| {
                bytes.chunks_exact_mut(4).zip(words).for_each(|(to, word)| to.copy_from_slice(&word.to_ne_bytes()));
                Ok(())
            })
            .map(Bound::into_any),
            Self::List(items) => {
                let items: PyResult<Vec<_>> = items.into_iter().map(|item| item.into_python(wrap)).collect();
                items?.into_bound_py_any(py)
            }
            Self::Object(object) => wrap.call1((Handle(object),)),
        }
    }
}

/// The package's own faults travel as this kind, which no system call gives.
pub const UNEXPECTED: io::ErrorKind = io::ErrorKind::Other;

/// The front checks what users pass, so a value of another type is a fault of the package.
pub fn unexpected(wanted: &str) -> Error {
    io::Error::new(UNEXPECTED, format!("the native module expected {wanted}")).into()
}

/// An argument.
pub trait Take: Sized {
    fn take(value: Value) -> Result<Self>;
}

/// A result.
pub trait Give {
    fn give(&self) -> Value;
}

/// A list of results of any types.
macro_rules! list {
    ($($item:expr),* $(,)?) => { Value::List(vec![$($item.give()),*]) };
}
pub(crate) use list;

macro_rules! take {
    ($($type:ty: $pattern:pat => $value:expr;)*) => {$(
        impl Take for $type {
            fn take(value: Value) -> Result<Self> {
                if let $pattern = value { $value } else { None }.ok_or_else(|| unexpected(stringify!($type)))
            }
        }
    )*};
}

take! {
    Integer: Value::Integer(n) => Some(n);
    bool: Value::Integer(n) => Some(n != 0);
    u64: Value::Integer(n) => n.to_u64();
    u32: Value::Integer(n) => n.to_u64().and_then(|n| n.try_into().ok());
    String: Value::Text(text) => Some(text);
    Box<[u8]>: Value::Bytes(bytes) => Some(bytes.into());
}

impl Take for Prime {
    fn take(value: Value) -> Result<Self> {
        Ideal::take(value)?.to_prime()
    }
}

impl<T: Take> Take for Option<T> {
    fn take(value: Value) -> Result<Self> {
        if let Value::Nothing = value { Ok(None) } else { T::take(value).map(Some) }
    }
}

impl<T: Take> Take for Vec<T> {
    fn take(value: Value) -> Result<Self> {
        if let Value::List(items) = value {
            items.into_iter().map(T::take).collect()
        } else {
            Err(unexpected("a list"))
        }
    }
}

macro_rules! give {
    ($($($type:ty),+: $it:ident => $value:expr;)*) => {$($(
        impl Give for $type {
            fn give(&self) -> Value {
                let $it = self;
                $value
            }
        }
    )+)*};
}

give! {
    bool: truth => Value::Truth(*truth);
    i8, i32, u32: n => Value::Integer(i64::from(*n).into());
    u64, usize: n => Value::Integer((*n).into());
    Integer: n => Value::Integer(n.clone());
    Rational: value => Value::Rational(value.clone());
    str, String: text => Value::Text(text.to_string());
    Prime: prime => prime.ideal().give();
    IdealClass: class => list![class.ideal(), class.unit_index(), class.parent()];
    UnitGroup: group => list![group.kind().to_string(), group.generators(), group.elements()];
    LocalGenus: it => list![it.prime(), it.exponent(), it.eichler_symbol(), it.is_division(), it.to_string()];
    LocalType: it => list![
        it.prime(), it.exponent(), it.eichler_symbol(), it.is_maximal(), it.is_hereditary(), it.is_eichler(),
        it.is_bass(), it.is_gorenstein(), it.genus(), it.ternary_form().coefficients()[..],
    ];
    HeckeNumber: it => list![it.numerator(), it.denominator(), it.to_string()];
    Newform: it => list![
        it.dimension(), it.hecke_field(), it.eigenvalues(), it.traces(), it.atkin_lehner(), it.weight_element(),
    ];
    ThetaSeries: it => list![it.scale(), it.terms(), it.to_string()];
    HalfIntegralForm: it => list![it.terms(), it.to_string()];
    Verdict: it => list![it.fault(), it.proved(), it.unchecked(), it.assumes_grh()];
}

impl<T: Give + ?Sized> Give for &T {
    fn give(&self) -> Value {
        (**self).give()
    }
}

impl<T: Give> Give for Option<T> {
    fn give(&self) -> Value {
        self.as_ref().map_or(Value::Nothing, T::give)
    }
}

impl<T: Give> Give for [T] {
    fn give(&self) -> Value {
        Value::List(self.iter().map(T::give).collect())
    }
}

impl<T: Give> Give for Vec<T> {
    fn give(&self) -> Value {
        self[..].give()
    }
}

impl<A: Give, B: Give> Give for (A, B) {
    fn give(&self) -> Value {
        list![self.0, self.1]
    }
}

/// Lets Python hold values of these types, which have the methods that follow.
macro_rules! objects {
    ($($type:ident)* => $methods:tt) => {$(
        objects!(@object $type $methods);

        impl Take for $type {
            fn take(value: Value) -> Result<Self> {
                let found = if let Value::Object(object) = &value { (&**object as &dyn Any).downcast_ref() } else { None };
                found.cloned().ok_or_else(|| unexpected(stringify!($type)))
            }
        }

        give! { $type: object => Value::Object(Arc::new(object.clone())); }
    )*};
    (@object $type:ident { $($methods:item)* }) => {
        impl Object for $type {
            fn kind(&self) -> &'static str {
                stringify!($type)
            }

            $($methods)*
        }
    };
}

pub type SharedThetaMap = Arc<ThetaMap>;
pub type SharedWeightedModule = Arc<WeightedModule>;

objects!(Eigenspace SharedThetaMap SharedWeightedModule => {});
objects!(Document ClassSet BrandtModule BrandtMatrix HilbertForms CuspSpace Newforms Sweep => {});
objects!(NumberField Element Ideal QuaternionAlgebra Quaternion Lattice Order LeftIdeal Genus => {
    fn text(&self) -> String {
        self.to_string()
    }

    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn digest(&self) -> u64 {
        BuildHasherDefault::<DefaultHasher>::new().hash_one(self)
    }
});
