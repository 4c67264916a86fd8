export const REPORT_STYLE = `
:root { color-scheme: light dark; --bg: #fff; --sunken: #f4f5f7; --line: #e3e5e9; --text: #1b1d22; --muted: #5b616e;
  --pass: #12733f; --fail: #bf2630; --fail-soft: #fdecec; --wave: #535ad6; }
@media (prefers-color-scheme: dark) {
  :root { --bg: #17181c; --sunken: #0f1012; --line: #2d3037; --text: #e7e8ec; --muted: #a0a5b1;
    --pass: #5ed195; --fail: #ff8c8f; --fail-soft: #3a1d20; --wave: #9da3ff; }
}
body { max-width: 1000px; margin: 40px auto; padding: 0 24px; background: var(--bg); color: var(--text);
  font: 14px/1.5 Inter, system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 24px; }
h2 { margin: 40px 0 4px; font-size: 17px; }
h3 { margin: 24px 0 8px; font-size: 14px; font-weight: 500; }
p { margin: 0 0 12px; color: var(--muted); }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 16px 6px 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
thead th { color: var(--muted); font-size: 12px; }
tbody th { width: 300px; font-weight: 400; }
.pass, .fail, .skip { width: 48px; font-weight: 600; white-space: nowrap; }
.pass, strong { color: var(--pass); }
.fail, .error { color: var(--fail); }
.skip { color: var(--muted); }
summary { color: var(--muted); cursor: pointer; }
pre { padding: 8px; border-radius: 6px; background: var(--sunken); font-size: 12px; white-space: pre-wrap; }
mark { background: var(--fail-soft); color: var(--fail); }
.clip { display: grid; grid-template-columns: 180px 1fr 280px; gap: 16px; align-items: center; margin: 6px 0; color: var(--muted); }
.clip svg { width: 100%; height: 40px; border-radius: 6px; background: var(--sunken); stroke: var(--wave); }
.clip rect { fill: var(--fail); opacity: 0.25; stroke: none; }
.evidence { grid-template-columns: 1fr 280px; }
.verdict { margin: 12px 0; padding: 8px 12px; border-left: 4px solid var(--pass); background: var(--sunken); color: var(--text); }
.verdict-fail { border-color: var(--fail); }
.clip audio { width: 100%; height: 36px; }
@media (max-width: 720px) { .clip { grid-template-columns: 1fr; gap: 4px; } tbody th { width: auto; } }
`;
