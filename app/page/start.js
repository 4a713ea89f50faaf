// Wire up what belongs to no one screen, show the first, and start Python.

screens.home = {};
recall();

python.onState = (now) => {
  document.body.dataset.python = now;
  $("status").dataset.say = `python.${now}`;
  $("status").textContent = say(`python.${now}`);
  python.onTask({});
};

python.onTask = ({ label, done, total }) => {
  $("busy-label").textContent = label ? `${label}…` : say(document.body.dataset.python === "ready" ? "python.working" : "python.loading");
  if (total) Object.assign($("busy-bar"), { max: total, value: done });
  else $("busy-bar").removeAttribute("value");
};

$("cancel").addEventListener("click", () => python.restart());
$("busy").addEventListener("cancel", () => python.restart());
$("retry").addEventListener("click", () => showScreen(true));

for (const node of document.querySelectorAll("[data-language]")) {
  node.addEventListener("click", () => {
    state.language = node.dataset.language;
    remember();
    translate();
    showScreen(false);
  });
}

const headInputs = document.querySelectorAll("[data-head]");
const showHeads = (except) => headInputs.forEach((node) => node === except || (node.value = state.heads[node.dataset.head].trim()));
for (const node of headInputs) {
  node.addEventListener("input", () => {
    state.heads[node.dataset.head] = node.value;
    showHeads(node);
    remember();
  });
}

// A file dropped anywhere is taken by the screen: left to the browser, it would replace the page.
const carriesFiles = (event) => event.dataTransfer?.types.includes("Files");
addEventListener("dragover", (event) => {
  if (!carriesFiles(event)) return;
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  if (!carriesFiles(event)) return;
  event.preventDefault();
  document.body.classList.remove("dragging");
  $("error").hidden = true;
  const { take } = screens[currentScreen()];
  for (const file of event.dataTransfer.files) {
    act(() => {
      if (!take) throw new InputError(say("file.not_here"));
      return take(file);
    });
  }
});

addEventListener("beforeunload", (event) => {
  if ((state.made && !state.made.saved) || drawIsUnsaved()) {
    event.preventDefault();
    event.returnValue = true;
  }
});
addEventListener("hashchange", () => showScreen(true));

translate();
showHeads();
python.start();
showScreen(false);
