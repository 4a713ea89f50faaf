// node precompile.mjs PYODIDE_FOLDER IN.zip OUT.zip
// Only the Python that the page runs can write its bytecode, which spares the page from compiling on every start.
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const [folder, source, target] = process.argv.slice(2).map((path) => resolve(path));
const { loadPyodide } = await import(pathToFileURL(join(folder, "pyodide.mjs")));
const pyodide = await loadPyodide({ indexURL: folder, env: { PYTHONHASHSEED: "0" } });
pyodide.FS.writeFile("/in.zip", readFileSync(source));
pyodide.runPython(`
import marshal
from importlib.util import MAGIC_NUMBER
from zipfile import ZipFile, ZipInfo

UNCHECKED = MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8)  # the header of bytecode that has no source

with ZipFile("/in.zip") as given, ZipFile("/out.zip", "w") as made:
    for name in given.namelist():
        data = given.read(name)
        if name.endswith(".py"):
            name, data = name + "c", UNCHECKED + marshal.dumps(compile(data, name, "exec", dont_inherit=True))
        made.writestr(ZipInfo(name), data)
`);
writeFileSync(target, pyodide.FS.readFile("/out.zip"));
