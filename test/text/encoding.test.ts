import { decodeText, encodeText } from '../../server/text/encoding';

const TEXT = 'module a; // café 🙂\r\n';

describe.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])('%s', (encoding) => {
  test.each([true, false])('is recognised with byte order mark: %s', (byteOrderMark) => {
    const bytes = encodeText(TEXT, { encoding, byteOrderMark });
    expect(decodeText(bytes)).toEqual({ text: TEXT, encoding, byteOrderMark, exact: true });
  });
});

test('the byte orders are the standard ones', () => {
  expect(encodeText('a', { encoding: 'utf-16be', byteOrderMark: true }).toString('hex')).toBe('feff0061');
  expect(encodeText('🙂', { encoding: 'utf-32le', byteOrderMark: false }).toString('hex')).toBe('42f60100');
});

test('bytes that are no UTF-8 keep the rest of the text and are flagged', () => {
  expect(decodeText(Buffer.from('#!caf\xe9\nmodule a;', 'latin1'))).toMatchObject({
    text: '#!caf\ufffd\nmodule a;',
    exact: false,
  });
});
