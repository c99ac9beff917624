// Compiles wasm/index.ts of the package in the working directory to generated/wasm.js, which holds the module as text.
import fs from 'node:fs';
import asc from 'assemblyscript/asc';

// The stub runtime never frees, and with no `abort` a failed check traps, so the module imports nothing.
const options = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--use', 'abort=', '--outFile', 'module.wasm'];
let module;
const { error } = await asc.main(['wasm/index.ts', ...options], {
  stderr: process.stderr,
  writeFile: (_, bytes) => void (module = bytes),
});
if (error) process.exit(1);
fs.mkdirSync('generated', { recursive: true });
fs.writeFileSync('generated/wasm.js', `export const base64 = '${Buffer.from(module).toString('base64')}';\n`);
fs.writeFileSync('generated/wasm.d.ts', 'export declare const base64: string;\n');
