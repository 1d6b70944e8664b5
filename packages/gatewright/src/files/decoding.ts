/** Windows-1252's characters for the bytes 0x80 to 0x9f, which Node's decoder does not give in every version. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** From a byte-order mark, or else from where the zero bytes fall among characters that are nearly all ASCII. */
function utf16Order(bytes: Uint8Array): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  const sample = bytes.subarray(0, 512);
  const zeros = [0, 0];
  for (const [i, byte] of sample.entries()) if (byte === 0) zeros[i & 1]++;
  const [even, odd] = zeros.map(count => count > sample.length / 4);
  return even === odd ? undefined : odd ? 'little' : 'big';
}

function decodeBytes(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(`utf-16${order[0]}e`).decode(bytes.subarray(0, bytes.length & ~1));
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // It extends Latin-1, VHDL's own character set, and gives any other code page's comments a harmless reading.
    return new TextDecoder('windows-1252')
      .decode(bytes)
      .replace(/^\xef\xbb\xbf/gm, '')
      .replace(/[\x80-\x9f]/g, byte => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
  }
}

/** A file's text, whatever its encoding, with `\n` for line ends and nothing from a DOS end-of-file mark on. */
export function decodeText(content: Uint8Array | string): string {
  const text = typeof content === 'string' ? content : decodeBytes(content);
  const end = text.lastIndexOf('\x1a');
  const marked =
    end >= 0 &&
    !text
      .slice(end + 1)
      .replaceAll('\0', '')
      .trim();
  return (marked ? text.slice(0, end).replaceAll('\x1a', '') : text)
    .replace(/^\ufeff+/gm, '')
    .replace(/\r+\n?/g, ends => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)));
}
