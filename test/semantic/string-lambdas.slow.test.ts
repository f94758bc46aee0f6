import { hover } from '../../server/features/hover/hover';
import { openProject } from '../support/project';
import { withTool } from '../support/tools';
import { expectDefinitions } from './marks';

withTool('ldc2')('a member in a string lambda is that of the type which the algorithm passes', () =>
  expectDefinitions(`import std.algorithm, std.format, std.range;
    struct P { int /*age*/age; } struct Q { int /*id*/id; } enum spelled(string text) = text;
    void f(P[] ps, Q[] qs) {
      ps.sort!"a./*>age*/age < b./*>age*/age"; ps.map!q{a./*>age*/age}; qs.filter!"a./*>id*/id > 1";
      ps.equal!"a./*>age*/age == b./*>id*/id"(qs); ps.map!("a", "a./*>age*/age");
      format!"a./*>*/age %s"(ps); auto text = spelled!"a./*>*/age";
    }`),
);

withTool('ldc2')('the parameters of a string lambda are known under the names that the callee gives them', () => {
  const text = 'import std.range; auto r = recurrence!"a[n - 1] + 1"(1);';
  const { workspace, pathOf } = openProject({ 'app.d': text });
  const start = text.indexOf('n - 1');
  expect(hover(workspace, pathOf('app.d'), start, 'plaintext')).toMatchObject({
    span: { start, end: start + 1 },
    text: expect.stringContaining('alias n'),
  });
});
