//! The names that the compiler takes for globals. The lists are its own: a name that is missing here is reported by it too.

use super::config::Runtime;

const EVERYWHERE: &str = "qx.$$domReady qx.$$environment qx.$$libraries qx.$$loader qx.$$locales qx.$$namespaceRoot \
    qx.$$packageData qx.$$resources qx.$$start qx.$$translations Array ArrayBuffer Boolean DataView Date Error EvalError \
    Float32Array Float64Array Function Generator GeneratorFunction Infinity Int16Array Int32Array Int8Array JSON Map Math \
    NaN Number Object Promise Proxy RangeError ReferenceError Reflect RegExp Set String Symbol SyntaxError TypeError \
    TypedArray URIError URL Uint16Array Uint32Array Uint8Array Uint8ClampedArray WeakMap WeakSet arguments atob btoa \
    clearInterval clearTimeout console decodeURI decodeURIComponent document encodeURI encodeURIComponent error escape \
    eval isFinite isNaN navigator parseFloat parseInt setInterval setTimeout undefined unescape window";

const BROWSER: &str = "ActiveXObject Blob CustomEvent DOMException DOMParser Event FileReader FormData Image \
    MutationObserver XMLHttpRequest XMLSerializer XPathEvaluator XPathResult alert getComputedStyle history localStorage \
    location performance";

/// The globals of code that runs in `runtime`.
pub fn of(runtime: Runtime) -> impl Iterator<Item = &'static str> {
    let particular = match runtime {
        Runtime::Browser => BROWSER,
        Runtime::Node => "Buffer Module __dirname __filename module process require setImmediate",
        Runtime::Rhino => "Packages java",
    };
    EVERYWHERE.split(' ').chain(particular.split(' '))
}
