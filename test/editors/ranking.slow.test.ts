import { writeTree } from '../support/tree';
import { edit, pluginConfiguration, withClient } from './session';

/** A step that takes the first of the candidates, as the editor has sorted them. */
const TAKE_FIRST = `
(defun driver-takeFirst (needle)
  (driver-await-server)
  (driver-go-to-end-of needle)
  (pcase-let* ((\`(,start ,end ,table . ,_) (run-hook-with-args-until-success 'completion-at-point-functions))
               (word (buffer-substring-no-properties start end))
               (sorter (completion-metadata-get (completion-metadata word table nil) 'display-sort-function))
               (first (car (funcall sorter (all-completions word table)))))
    (delete-region start end)
    (insert (substring-no-properties first)))
  nil)`;

for (const client of ['nvim', 'eglot']) {
  withClient(client)(`${client} keeps the order of completions`, () => {
    const text = (...typed) =>
      `enum Color { red, green }\nint zaa;\nbool zbb;\nbool b = ${typed[0]};\nColor c = ${typed[1]};\nint end;`;
    const folder = writeTree({ 'dmodls.json': '{}', 'main.d': text('z', 'Col') });
    const [step, more] = client === 'nvim' ? ['complete', ''] : ['takeFirst', TAKE_FIRST];
    const steps = [['open', 'main.d'], [step, 'b = z'], [step, 'c = Col'], ['text']];
    expect(edit(client, pluginConfiguration(client) + more, folder, steps)).toEqual([text('zbb', 'Color.red')]);
  });
}
