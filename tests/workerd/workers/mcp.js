import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { InMemoryTransport } from "@modelcontextprotocol/sdk/inMemory.js";
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { CallToolRequestSchema, ElicitRequestSchema, ListToolsRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { loadEngine } from "wasmschema";
import { mcpValidator } from "wasmschema/edge";

const ours = mcpValidator(await loadEngine());
const schema = { type: "object", properties: { celsius: { type: "number", minimum: -273.15 } }, required: ["celsius"] };
const outcome = (promise) => promise.catch((error) => ({ failed: error.message }));

// A client checks a tool's output, and a server checks what it has elicited. Both get `data`.
export default {
  async fetch(request) {
    const { data, withAjv } = await request.json();
    const jsonSchemaValidator = withAjv ? undefined : ours;
    const identity = { name: "test", version: "1" };

    const server = new Server(identity, { capabilities: { tools: {} }, jsonSchemaValidator });
    const tools = [{ name: "weather", inputSchema: { type: "object" }, outputSchema: schema }];
    server.setRequestHandler(ListToolsRequestSchema, () => ({ tools }));
    server.setRequestHandler(CallToolRequestSchema, () => ({ content: [], structuredContent: data }));
    const client = new Client(identity, { capabilities: { elicitation: { form: {} } }, jsonSchemaValidator });
    client.setRequestHandler(ElicitRequestSchema, () => ({ action: "accept", content: data }));
    const [near, far] = InMemoryTransport.createLinkedPair();
    await Promise.all([server.connect(far), client.connect(near)]);

    const called = await outcome(client.listTools().then(() => client.callTool({ name: "weather" })));
    const elicited = await outcome(server.elicitInput({ message: "How warm?", requestedSchema: schema }));
    await client.close();
    return Response.json({ called, elicited });
  },
};
