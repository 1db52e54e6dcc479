// One exercise's record of progress. practice/store.py keeps the same record in a file.

const RECORD_FORMAT = 1;

export function newRecord() {
  return { format: RECORD_FORMAT, seed: 0, attempts: 0, solved: false, answers: [], hints: [], revealed: false };
}

export function standing(record) {
  if (record?.solved) return "solved";
  return record?.attempts ? "started" : "";
}

export function showStanding(badge, record) {
  badge.dataset.standing = badge.textContent = standing(record);
}

function isRecord(record) {
  const kind = (value) => (Array.isArray(value) ? "list" : typeof value);
  return Object.entries(newRecord()).every(([field, value]) => kind(record?.[field]) === kind(value));
}

const storageKey = (name) => `risktheory:progress:${name}`;

export function loadFromBrowser(name) {
  const text = localStorage.getItem(storageKey(name));
  if (text === null) return null;
  let record = null;
  try {
    record = JSON.parse(text);
  } catch {
    // Set aside below, like any other damage.
  }
  if (record?.format > RECORD_FORMAT) throw new Error("It was saved by a newer version of the course.");
  if (isRecord(record)) return record;
  localStorage.setItem(`${storageKey(name)}:damaged`, text);
  localStorage.removeItem(storageKey(name));
  throw new Error("It was damaged, and has been set aside. A new record starts now.");
}

// The exercise may be open in a second tab, which must not undo what the first achieved.
export function saveToBrowser(name, record) {
  const old = loadFromBrowser(name) ?? record;
  const merged = {
    ...record,
    solved: record.solved || old.solved,
    attempts: Math.max(record.attempts, old.attempts),
  };
  localStorage.setItem(storageKey(name), JSON.stringify(merged));
}
