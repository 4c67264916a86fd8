import { graphsPlace } from '../format/generation';
import type { App, Graph, GraphBody } from '../model/app';
import { MANIFEST } from '../model/file-key';
import { valueIn } from '../model/files';
import { asString } from '../model/json';
import type { Problem } from '../model/problem';
import { createReport, inside, type Report, removeFix, withDetails } from '../model/report';
import { doubtBorrowed } from './borrowed';
import { checkBypassedWires } from './bypassed-wires';
import { checkEdges, checkRepeatedEdges } from './edges';
import { checkFiles } from './files';
import { checkGeneration } from './generation';
import { checkHearing } from './hearing';
import { noteLoneFile, withoutUnknowable } from './lone';
import { repeatsIn } from './manifest';
import { checkMisplacedGraphs } from './misplaced-graphs';
import { checkNodejsDefaults } from './nodejs-defaults';
import { checkAddons, checkNodeNames, checkRoutes } from './nodes';
import { checkAppProperties, checkSettings } from './settings';
import { checkStructure } from './structure';
import { tidy } from './tidy';
import { checkUnspoken } from './unspoken';

/** Every problem of an app, errors first. It compiles schemas with Ajv, so it cannot run in the page. */
export function checkApp(app: App): Problem[] {
  const problems = [...app.readProblems];
  const report = createReport(app.snapshot, problems);
  checkFiles(app, report);
  checkGraphList(app, report);
  checkGeneration(app, report);
  checkMisplacedGraphs(app, report);
  const variables = new Set(app.snapshot.variables);
  checkAppProperties(app, variables, report);
  for (const graph of app.graphs) checkGraph(app, graph, variables, withDetails(report, { graph: graph.name }));
  noteLoneFile(app, report);
  return tidy(
    app,
    withoutUnknowable(app, problems).map((problem) => doubtBorrowed(app, problem)),
  );
}

function checkGraphList({ snapshot, generation }: App, report: Report): void {
  const list = graphsPlace(snapshot, generation.rootKey);
  for (const { index, key } of repeatsIn(valueIn(snapshot, list.file, list.path), ({ name }) => asString(name))) {
    report('graph-name-duplicate', inside(list, index, 'name'), `Two graphs are named "${key}". Rename one of them.`, {
      graph: key,
    });
  }
}

function checkGraph(app: App, graph: Graph, variables: ReadonlySet<string>, report: Report): void {
  const bodies = new Set<GraphBody>([graph.body]);
  let complete = true;
  for (const body of bodies) {
    checkStructure(app, body, body === graph.body, report);
    for (const node of body.nodes) {
      if (node.type === 'subgraph' && node.body) bodies.add(node.body);
      else if (node.type === 'subgraph') complete = false;
      else if (node.type === 'selector' && node.matches.length === 0) {
        const message = `The selector "${node.name}" matches no node, so its wires lead nowhere. Correct its filter.`;
        report('selector-empty', inside(node.place, 'filter'), message, { node: node.id });
      }
    }
  }
  checkNodeNames(app, graph, report);
  // A file that is checked by itself has no app whose addons could be missing.
  if (MANIFEST in app.snapshot.files && graph.place.path.length > 0) checkAddons(app, graph, report);
  checkEdges(app, graph, report);
  checkRepeatedEdges(app, graph, report);
  checkUnspoken(app, graph, report);
  checkSettings(app, graph, variables, report);
  checkNodejsDefaults(app, graph, report);
  checkSyncStop(app, graph, report);
  if (!complete) return;
  checkRoutes(app, graph, report);
  checkBypassedWires(app, graph, report);
  checkHearing(app, graph, report);
  if (graph.flat.nodes.length === 0 && !app.readProblems.some((problem) => explainsEmptiness(problem, graph))) {
    report(
      'no-extension',
      inside(graph.body.place, 'nodes'),
      `The graph "${graph.name}" has no extension, so there is nothing to run. Add one.`,
    );
  }
}

function explainsEmptiness({ graph, rule }: Problem, { name }: Graph): boolean {
  return graph === name && ['limit', 'import-uri', 'import-not-fetched'].includes(rule);
}

function checkSyncStop({ snapshot }: App, { place, flat }: Graph, report: Report): void {
  const at = inside(place, 'sync_stop_before_deinit');
  if (valueIn(snapshot, at.file, at.path) !== true || new Set(flat.nodes.map(({ app }) => app)).size < 2) return;
  const message = '"sync_stop_before_deinit" works within one app only, and this graph spans several. Turn it off.';
  report('sync-stop-multi-app', at, message, { fixes: [removeFix('Turn it off', at)] });
}
