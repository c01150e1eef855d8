// Usage: node minizinc_worker.cjs PACKAGE_FOLDER
// Runs the web worker of the npm package `minizinc`. Each line of input is a message to it, in JSON, and each line
// of output its reply.
const fs = require("node:fs");
const path = require("node:path");
const readline = require("node:readline");
const vm = require("node:vm");

const inPackage = (name) => path.resolve(process.argv[2], "dist", name);
let send;
globalThis.require = require;
globalThis.addEventListener = (_, listener) => (send = (data) => listener({ data }));
globalThis.postMessage = (reply) => reply.type === "ready" || process.stdout.write(JSON.stringify(reply) + "\n");
globalThis.__dirname = inPackage("");
vm.runInThisContext(fs.readFileSync(inPackage("minizinc-worker.js"), "utf8"));

send({ wasmURL: inPackage("minizinc.wasm"), dataURL: inPackage("minizinc.data") });
readline.createInterface({ input: process.stdin }).on("line", (line) => send(JSON.parse(line)));
