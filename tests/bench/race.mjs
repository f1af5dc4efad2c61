// Times contestants on one set. This file also runs in the browser and in workerd.

const parse = (bytes) => JSON.parse(new TextDecoder().decode(bytes));
const byName = (_, value) => (value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value);
const isSame = (a, b) => JSON.stringify(a, byName) === JSON.stringify(b, byName);

/**
 * Checks each contestant's verdicts and warms it up. `round()` then times each once, so that a caller can interleave
 * the rounds of several races, and `results` holds each one's best time in nanoseconds a document, or why it has none.
 */
export async function prepareRace(contestants, set, task, { warmUpMs, roundMs }) {
  const toInput = task === "objects" || task === "result" ? parse : (bytes) => bytes;
  const [valid, invalid] = [set.valid.map(toInput), set.invalid.map(toInput)];
  const [inputs, expected] = task === "errors" ? [invalid, false] : [valid, true];
  // Reading the clock after every pass over a tiny set would weigh on the fastest contestants.
  const passes = Math.ceil(
    20000 / inputs.reduce((sum, each) => sum + (each.byteLength ?? JSON.stringify(each).length), 0),
  );
  const job = { inputs, expected, passes };

  const results = {};
  const runners = [];
  for (const [name, contestant] of Object.entries(contestants)) {
    try {
      const variants = [(await contestant(set, task))[task] ?? []].flat();
      if (variants.length === 0) throw new Error("it cannot do this");
      for (const judge of variants) {
        const wrong = valid.filter((input) => !judge(input)).length + invalid.filter((input) => judge(input)).length;
        if (wrong > 0) throw new Error(`${wrong} wrong verdicts`);
        if (
          task === "filled" &&
          !isSame(
            valid.map((input) => judge(input)),
            set.filled.map(parse),
          )
        )
          throw new Error("wrong values");
        time(judge, job, warmUpMs);
      }
      runners.push(...variants.map((judge) => ({ name, judge })));
    } catch (error) {
      results[name] = error.message;
    }
  }

  function round() {
    for (const { name, judge } of runners) {
      results[name] = Math.min(results[name] ?? Infinity, time(judge, job, roundMs));
    }
  }
  return { round, results };
}

function time(judge, { inputs, expected, passes }, milliseconds) {
  const start = nextTick();
  let count = 0;
  let elapsed;
  do {
    for (let pass = 0; pass < passes; pass++) {
      for (let i = 0; i < inputs.length; i++) {
        if (!judge(inputs[i]) === expected) throw new Error("a verdict changed");
      }
    }
    count += passes * inputs.length;
    elapsed = performance.now() - start;
  } while (elapsed < milliseconds);
  return (elapsed * 1e6) / count;
}

/** Waits for the clock to move, and gives the time. In workerd it moves only once a millisecond. */
function nextTick() {
  const before = performance.now();
  for (;;) {
    const now = performance.now();
    if (now > before) return now;
  }
}

/** Runs a whole race in this thread, and gives its results. */
export async function runRace(contestants, set, task, pace) {
  const race = await prepareRace(contestants, set, task, pace);
  for (let i = 0; i < pace.rounds; i++) {
    race.round();
    await new Promise((resume) => setTimeout(resume));
  }
  return race.results;
}
