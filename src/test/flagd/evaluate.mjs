// Reads a file of {definitions, contexts}, and prints for each definition and context what its flags answer.
import { readFileSync } from "node:fs";
import { FlagdCore } from "@openfeature/flagd-core";

const FLAGS = [
  ["string", "policy_action", ""],
  ["number", "policy_propensity", -1],
  ["string", "policy_arm", ""],
];

// flagd only warns of a definition that breaks its schema.
const fail = (...message) => {
  throw new Error(message.join(" "));
};
const logger = { error: fail, warn: fail, info: () => {}, debug: () => {} };

// JSON has no NaN, so the file spells it {"NaN": true}.
const { definitions, contexts } = JSON.parse(readFileSync(process.argv[2], "utf8"), (_, value) =>
  value?.NaN ? Number.NaN : value,
);

const answers = definitions.map((definition) => {
  const flagd = new FlagdCore(undefined, logger);
  flagd.setConfigurations(definition);
  return contexts.map((context) =>
    Object.fromEntries(
      FLAGS.filter(([, key]) => flagd.getFlag(key)).map(([type, key, fallback]) => {
        const answer = flagd.resolve(type, key, fallback, context, logger);
        return [key, answer.errorCode ?? (answer.value === fallback ? null : answer.value)];
      }),
    ),
  );
});
console.log(JSON.stringify(answers));
