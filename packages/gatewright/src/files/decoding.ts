import { isUtf8 } from 'node:buffer';

/** From a byte-order mark, or else from where the zero bytes fall among characters that are nearly all ASCII. */
function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  const sample = bytes.subarray(0, 512);
  const zeros = [0, 0];
  for (const [i, byte] of sample.entries()) if (byte === 0) zeros[i & 1]++;
  const [even, odd] = zeros.map(count => count > sample.length / 4);
  return even === odd ? undefined : odd ? 'little' : 'big';
}

function decodeBytes(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (order) {
    const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    return (order === 'big' ? units.swap16() : units).toString('utf16le');
  }
  // Latin-1 is VHDL's own character set, and gives any other code page's comments a harmless reading.
  return isUtf8(bytes) ? bytes.toString('utf8') : bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '');
}

/** A file's text, whatever its encoding, with `\n` for line ends and nothing from a DOS end-of-file mark on. */
export function decodeText(content: Uint8Array | string): string {
  const text =
    typeof content === 'string'
      ? content
      : decodeBytes(Buffer.from(content.buffer, content.byteOffset, content.length));
  const end = text.lastIndexOf('\x1a');
  const marked =
    end >= 0 &&
    !text
      .slice(end + 1)
      .replaceAll('\0', '')
      .trim();
  return (marked ? text.slice(0, end).replaceAll('\x1a', '') : text)
    .replace(/^\ufeff+/gm, '')
    .replace(/\r*\n|\r/g, '\n');
}
