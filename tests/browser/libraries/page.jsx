// One form under three form libraries and under bindForm. Each names its controls as its library does, and the test
// finds them by their ids.
import { useForm as useConform } from "@conform-to/react/future";
import { standardSchemaResolver } from "@hookform/resolvers/standard-schema";
import { useForm as useTanStackForm } from "@tanstack/react-form";
import { useEffect, useRef } from "react";
import { createRoot } from "react-dom/client";
import { get, useForm as useHookForm } from "react-hook-form";
import { bindForm, formSchema } from "wasmschema/form";
import formValidator from "./generated/order.form.js";
import validator from "./generated/order.js";

const schema = formSchema(validator);
const report = (data) => document.querySelector("output").replaceChildren(JSON.stringify(data));

const rows = [0, 1].flatMap((row) => ["item", "count", "gift"].map((name) => `rows[${row}].${name}`));
const names = ["name", "guests", "tip", "postcode", "delivery", "address", ...rows, "photo", "member", "terms"];
const typeOf = (name) => (name === "photo" ? "file" : /gift|terms/.test(name) ? "checkbox" : "text");

function Field({ id, error, ...control }) {
  return (
    <p>
      <label htmlFor={id}>{id}</label>
      {id === "member" ? (
        ["yes", "no"].map((answer) => (
          <input key={answer} id={`${id}-${answer}`} type="radio" name={id} value={answer} {...control} />
        ))
      ) : id === "delivery" ? (
        <select id={id} {...control}>
          <option />
          <option>pickup</option>
          <option>post</option>
        </select>
      ) : (
        <input id={id} type={typeOf(id)} {...control} />
      )}
      <span data-error-for={id}>{error}</span>
    </p>
  );
}

function Form({ field, ...form }) {
  return (
    <form {...form}>
      {names.map(field)}
      <button type="submit">Send</button>
    </form>
  );
}

function HookForm() {
  const { register, handleSubmit, formState } = useHookForm({ resolver: standardSchemaResolver(schema) });
  const field = (id) => {
    const name = id.replace(/\[(\d)\]/, ".$1");
    return <Field key={id} id={id} error={get(formState.errors, name)?.message} {...register(name)} />;
  };
  return <Form onSubmit={handleSubmit(report)} field={field} />;
}

function TanStackForm() {
  const row = () => ({ item: "", count: "", gift: false });
  const texts = { name: "", guests: "", tip: "", postcode: "", delivery: "", address: "" };
  const form = useTanStackForm({
    defaultValues: { ...texts, rows: [row(), row()], photo: null, terms: false },
    validators: { onChange: schema },
    onSubmit: ({ value }) => report(schema.parse(value)),
  });
  const read = (control) => ({ file: control.files?.[0], checkbox: control.checked })[control.type] ?? control.value;
  const field = (id) => (
    <form.Field key={id} name={id}>
      {({ state, handleChange }) => (
        <Field id={id} error={state.meta.errors[0]?.message} onChange={({ target }) => handleChange(read(target))} />
      )}
    </form.Field>
  );
  function submit(event) {
    event.preventDefault();
    form.handleSubmit();
  }
  return <Form onSubmit={submit} field={field} />;
}

function Conform() {
  const { form } = useConform(schema, {
    shouldRevalidate: "onInput",
    onSubmit(event, { value }) {
      event.preventDefault();
      report(value);
    },
  });
  return (
    <Form {...form.props} field={(id) => <Field key={id} id={id} name={id} error={form.getField(id).errors?.[0]} />} />
  );
}

function Bound() {
  const form = useRef();
  useEffect(() => bindForm(form.current, formValidator, { onSubmit: report }), []);
  return <Form ref={form} field={(id) => <Field key={id} id={id} name={id} />} />;
}

const libraries = { "react-hook-form": HookForm, "tanstack-form": TanStackForm, conform: Conform, bindForm: Bound };
const Library = libraries[location.search.slice(1)];
createRoot(document.getElementById("app")).render(<Library />);
