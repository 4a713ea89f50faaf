// The family's check: the checker's verdict on a draw, and then one family's ranking, flat and reasons.

const checking = { file: null, rankings: null, asked: null };

// A verdict is about what was given when it was asked, so any change withdraws it.
function withdraw() {
  checking.asked = null;
  $("verdict").hidden = $("mine").hidden = true;
}

function showGiven() {
  $("draw-name").textContent = checking.file?.name ?? "";
  $("rankings-name").textContent = checking.rankings?.name ?? "";
  $("drop-rankings").hidden = !checking.rankings;
}

async function takeChecked(part, file) {
  checking[part] = file && { name: file.name, data: await encoded(file) };
  withdraw();
  showGiven();
}

function acceptedLines({ rule, source, warnings }) {
  const { seed, rankings } = checking.asked;
  return [
    say(seed ? "accepted.draw" : "accepted.lottery"),
    rule ? say("accepted.rule", { rule }) : say("accepted.no_rule"),
    ...source ? [say("lottery.source", { source })] : [],
    say(rankings ? "accepted.rankings" : "accepted.no_rankings"),
    ...warnings,
  ];
}

async function showVerdict() {
  const { asked } = checking;
  $("verdict").hidden = $("mine").hidden = true;
  if (!asked) return;
  const found = await python.ask("check", asked), accepted = found.verdict === "accepted";
  if (asked !== checking.asked) return;
  const verdict = accepted && (!found.rule || found.warnings.length) ? "doubtful" : found.verdict;
  const lines = accepted ? acceptedLines(found) : [say(`${verdict}.${found.cause}`), found.detail && sentence(found.detail)];
  $("verdict").className = `verdict-box ${verdict}`;
  $("verdict-heading").textContent = say(`verdict.${verdict}`);
  $("verdict-lines").replaceChildren(...lines.filter(Boolean).map((line) => element("li", {}, line)));
  $("verdict").hidden = false;
  if (accepted) {
    const chosen = $("family").selectedOptions[0]?.text;
    const options = found.families.map((name, value) => element("option", { value, selected: name === chosen }, name));
    options.sort((one, other) => one.text.localeCompare(other.text, state.language, { numeric: true }));
    $("family").replaceChildren(element("option", { value: "" }, say("check.choose")), ...options);
    await showFamily();
    $("mine").hidden = asked !== checking.asked;
  }
  return $("verdict");
}

async function showFamily() {
  const number = $("family").value, { asked } = checking;
  $("card").replaceChildren();
  if (number && asked) $("card").innerHTML = await python.ask("family", { data: asked.data, number: Number(number) });
}

screens.check = {
  show: showVerdict,
  take: (file) => takeChecked(/\.(csv|tsv|txt)$/i.test(file.name) ? "rankings" : "file", file),
};

onFile($("draw-file"), (file) => takeChecked("file", file));
onFile($("rankings-file"), (file) => takeChecked("rankings", file));
on($("drop-rankings"), "click", () => takeChecked("rankings", null));
for (const id of ["public-seed", "public-fingerprint"]) $(id).addEventListener("input", withdraw);
$("public-fingerprint").addEventListener("keydown", (event) => { // it has several lines only so that all of it shows
  if (event.key !== "Enter") return;
  event.preventDefault();
  $("check-form").requestSubmit();
});
on($("family"), "change", showFamily);

on($("check-form"), "submit", () => {
  const fingerprint = $("public-fingerprint").value.replace(/[\s-]/g, "");
  if (!checking.file) throw new InputError(say("check.no_file"));
  if (/[^0-9a-f]/i.test(fingerprint)) throw new InputError(say("check.bad_letter"));
  if (fingerprint.length !== 64) throw new InputError(say("check.bad_length", { count: fingerprint.length }));
  const seed = oneLine($("public-seed").value) || null;
  checking.asked = { data: checking.file.data, fingerprint, seed, rankings: checking.rankings?.data ?? null };
  return showVerdict();
});
