// Compiled against the packed types, and never run.
import { useForm as useConform } from "@conform-to/react/future";
import { standardSchemaResolver } from "@hookform/resolvers/standard-schema";
import type { StandardSchemaV1 } from "@standard-schema/spec";
import { useForm as useTanStackForm } from "@tanstack/react-form";
import { useForm as useHookForm } from "react-hook-form";
import { bindForm, formSchema } from "wasmschema/form";
import formValidator from "./generated/order.form.js";
import validator, { type Data as Order } from "./generated/order.js";

const schema = formSchema(validator);
const take = (order: Order) => order;

declare const values: StandardSchemaV1.InferInput<typeof schema>;
values.guests = "";
values.rows = [{ item: "", count: "2", gift: false }];
values.photo = new File([], "");
// @ts-expect-error: the library's values are not yet the data
take(values);
// @ts-expect-error: a row is no file
values.rows = [new File([], "")];
// @ts-expect-error: the data's numbers are numbers
schema.parse(values).guests satisfies string;

const hookForm = useHookForm({ resolver: standardSchemaResolver(schema), defaultValues: { guests: 2, tip: "" } });
hookForm.handleSubmit(take);
hookForm.register("rows.0.count");
// @ts-expect-error: no such field
hookForm.register("rows.0.cuont");

useTanStackForm({
  defaultValues: {
    name: "",
    guests: "",
    tip: 0,
    delivery: "",
    rows: [{ item: "", count: "" }],
    photo: null,
    member: false,
    terms: false,
  },
  validators: { onChange: schema },
  onSubmit: ({ value }) => take(schema.parse(value)),
});

useConform(schema, { onSubmit: (_event, { value }) => void take(value) });

bindForm(document.forms[0], formValidator, { onSubmit: take });
bindForm(document.forms[0], validator, { onSubmit: take });
// @ts-expect-error: the small validator is only for bindForm
formSchema(formValidator);
// @ts-expect-error: as above
formValidator.validate({});
