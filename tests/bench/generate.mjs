// What the workloads are made with. Each file seeds its own generator, so every run sees the same bytes.

export function seeded(state) {
  function below(n) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * n);
  }
  const pick = (...choices) => choices[below(choices.length)];
  const word = () => pick("amber", "birch", "cobalt", "dune", "ember", "fjord", "granite", "heath", "café", "naïve");
  return { below, pick, word, words: (n) => times(n, word).join(" ") };
}

export const times = (n, make) => Array.from({ length: n }, make);

export const text = (maxLength) => ({ type: "string", minLength: 1, maxLength });
export const closed = (properties, optional = []) => ({
  type: "object",
  properties,
  required: Object.keys(properties).filter((name) => !optional.includes(name)),
  additionalProperties: false,
});
