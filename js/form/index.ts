export { type BindOptions, bindForm } from "./bind.js";
export { decodeForm, type FormEntries } from "./decode.js";
