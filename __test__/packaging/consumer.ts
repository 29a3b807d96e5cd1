import Tree, { type Edge, File, type Trace, analyze, trace, traceSync, watch } from 'deptree-native';
import { convert, depsScan } from 'deptree-native/dojo';
import mako from 'deptree-native/mako';
import { traceApplication } from 'deptree-native/qooxdoo';
import { renderDot } from 'deptree-native/render';
import { ModuleInfo } from 'deptree-native/uize';
import { matchesFilespecs } from 'deptree-native/urequire';
import DeptreePlugin from 'deptree-native/webpack';

export async function use(): Promise<unknown[]> {
  const graph: Trace = await trace(['a.js'], { files: ['**', '!', /test/], resolve: { alias: { a: false } } });
  const edges: Edge[] = [...graph.edgesOf('a.js'), ...analyze('').edges];
  const files: File[] = [...new Tree().getFiles({ objects: true }), new File('a.js')];
  const names: string[] = [
    ...(await depsScan('app.profile.js')).loadOrder(),
    ...(await traceApplication('compile.json')).classes(),
    ...new ModuleInfo({ modulesFolder: '.' }).traceDependencies(['App']),
    convert('', { id: 'app/main' }).code,
    renderDot(traceSync('a.js')),
  ];
  watch('a.js').on('update', ({ added }) => names.push(...added));
  // @ts-expect-error: a wrong option must not pass
  traceSync('a.js', { thorough: 'yes' });
  return [edges, files, names, matchesFilespecs('a.js', '*.js'), mako(), new DeptreePlugin({ failOnError: true })];
}
