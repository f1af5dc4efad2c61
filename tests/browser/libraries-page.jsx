// The same small form in two real form libraries, which know the validator only as a Standard Schema.
import { standardSchemaResolver } from "@hookform/resolvers/standard-schema";
import { useForm as useTanStackForm } from "@tanstack/react-form";
import { createRoot } from "react-dom/client";
import { useForm as useHookForm } from "react-hook-form";
import { loadEngine } from "wasmschema";
import { instantiate } from "wasmschema/standalone";

const schema = {
  type: "object",
  properties: {
    email: { type: "string", format: "email", errorMessage: "bad email" },
    guests: { type: "array", items: { properties: { name: { minLength: 2, errorMessage: "short name" } } } },
  },
};
const defaultValues = { email: "", guests: [{ name: "" }] };
const report = (data) => document.querySelector("output").append(JSON.stringify(data));

function HookForm({ validator }) {
  const { register, handleSubmit, formState } = useHookForm({
    defaultValues,
    resolver: standardSchemaResolver(validator),
  });
  return (
    <form onSubmit={handleSubmit(report)}>
      <input {...register("email")} />
      <p>{formState.errors.email?.message}</p>
      <input {...register("guests.0.name")} />
      <p>{formState.errors.guests?.[0]?.name?.message}</p>
      <button type="submit">Send</button>
    </form>
  );
}

function TanStackForm({ validator }) {
  const form = useTanStackForm({
    defaultValues,
    validators: { onChange: validator },
    onSubmit: ({ value }) => report(value),
  });
  return (
    <div>
      {["email", "guests[0].name"].map((name) => (
        <form.Field key={name} name={name}>
          {(field) => (
            <>
              <input value={field.state.value} onChange={(event) => field.handleChange(event.target.value)} />
              <p>{field.state.meta.errors[0]?.message}</p>
            </>
          )}
        </form.Field>
      ))}
      <button type="button" onClick={() => form.handleSubmit()}>
        Send
      </button>
    </div>
  );
}

const query = new URLSearchParams(location.search);
const engine = await loadEngine();
const validator = query.get("kind") === "engine" ? engine.compile(schema) : await instantiate(engine.build(schema));
const Form = query.get("library") === "react-hook-form" ? HookForm : TanStackForm;
createRoot(document.getElementById("app")).render(<Form validator={validator} />);
