import { validateBody } from "wasmschema/edge";

const options = { json: {}, small: { maxBytes: 64 }, forms: { forms: true } };

// A bigint goes out as the number it is, as it does from Go.
const echo = (_, body) => {
  const text = JSON.stringify(body, (_, value) => (typeof value === "bigint" ? `bigint ${value}` : value));
  return new Response(text.replace(/"bigint (-?\d+)"/g, "$1"));
};

/** Serves /NAME/json, /NAME/small and /NAME/forms for each named validator. */
export const routes = (validators) => (request) => {
  const [, name, route] = new URL(request.url).pathname.split("/");
  return validateBody(validators[name], echo, options[route])(request);
};
