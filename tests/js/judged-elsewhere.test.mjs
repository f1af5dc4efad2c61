// The same tests in a runtime that, like a browser, cannot tell a Proxy from an object.

process.getBuiltinModule = undefined;
await import("./judged.test.mjs");
