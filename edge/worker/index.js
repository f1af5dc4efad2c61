// The gateway as it is deployed. Its settings are in wrangler.toml.

import { createGateway } from "wasmschema/gateway";
import document from "./openapi.json";

export default createGateway((env) => ({
  origin: env.ORIGIN,
  // Once KV is bound, the bundled document is only the fallback.
  document,
  kv: env.OPENAPI,
  refreshSeconds: Number(env.REFRESH_SECONDS ?? 60),
  unknownRoutes: env.UNKNOWN_ROUTES,
  reportOnly: String(env.REPORT_ONLY) === "true",
}));
