import { loadEngine } from "wasmschema";
import { failuresOf } from "../js/hot-cases.mjs";

console.log(JSON.stringify(failuresOf(await loadEngine())));
