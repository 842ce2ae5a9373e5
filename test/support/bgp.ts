// Messages as hex, written from the RFCs. Nothing here comes from the code under test.

export const hex = (...parts) => parts.flat().join('').replaceAll(' ', '');
export const bytes = (...parts) => Buffer.from(hex(...parts), 'hex');
export const int = (value, size) => value.toString(16).padStart(size * 2, '0');
export const sizeOf = (...parts) => hex(...parts).length / 2;
export const sized = (size, ...parts) => hex(int(sizeOf(...parts), size), ...parts);
export const ip = (address) => hex(address.split('.').map((octet) => int(Number(octet), 1)));
/** 2001:db8::N */
export const ip6 = (last) => hex('20010db8', int(last, 12));
export const text = (string) => Buffer.from(string).toString('hex');

export const message = (type, ...body) => hex('ff'.repeat(16), int(19 + sizeOf(...body), 2), int(type, 1), ...body);
export const KEEPALIVE = message(4);
export const notification = (code, subcode, data = '') => message(3, int(code, 1), int(subcode, 1), data);

export const SR_FAMILIES = '0104 00010049 0104 00020049';
export const UNICAST = '0104 00010001';
export function open({ as = 64500, id = '192.0.2.1', capabilities = SR_FAMILIES, as4 = true, hold = 90 } = {}) {
  return message(
    1,
    '04',
    int(as > 65535 ? 23456 : as, 2),
    int(hold, 2),
    ip(id),
    sized(1, '02', sized(1, capabilities, as4 ? `4104${int(as, 4)}` : '')),
  );
}

export const attribute = (flags, code, ...value) =>
  sizeOf(...value) > 255
    ? hex(int(flags | 0x10, 1), int(code, 1), sized(2, ...value))
    : hex(int(flags, 1), int(code, 1), sized(1, ...value));
export const update = (attributes, routes = '', withdrawn = '') =>
  message(2, sized(2, withdrawn), sized(2, attributes), routes);

export const ORIGIN = '400101 00';
export const EMPTY_PATH = '400200';
export const LOCAL_PREF = '400504 00000064';
export const NO_ADVERTISE = attribute(0xc0, 8, 'ffffff02');
export const asPath = (...asns) =>
  attribute(
    0x40,
    2,
    '02',
    int(asns.length, 1),
    asns.map((as) => int(as, 4)),
  );
export const target = (...addresses) =>
  attribute(
    0xc0,
    16,
    addresses.map((address) => `0102${ip(address)}0000`),
  );
export const reach = (afi, safi, nextHop, routes) =>
  attribute(0x80, 14, int(afi, 2), int(safi, 1), sized(1, nextHop), '00', routes);
export const unreach = (afi, safi, routes) => attribute(0x80, 15, int(afi, 2), int(safi, 1), routes);

export const sub = (code, ...value) => hex(int(code, 1), sized(code < 128 ? 1 : 2, ...value));
export const label = (value, low = 0xff) => int(value * 4096 + low, 4);
export const typeA = (value) => sub(1, '0000', label(value));
export const typeB = (last) => sub(13, '0000', ip6(last));
export const typeM = (algorithm, local, remote, sid, flags = sid ? 0x60 : 0x40) =>
  sub(21, int(flags, 1), int(algorithm, 1), ip(local), ip(remote), sid ? label(sid) : '');
export const weight = (value) => sub(9, '0000', int(value, 4));
export const preference = (value) => sub(12, '0000', int(value, 4));
export const list = (...content) => sub(128, '00', ...content);
export const tunnelTlv = (type, ...content) => hex(int(type, 2), sized(2, ...content));
export const tunnel = (...content) => attribute(0xc0, 23, tunnelTlv(15, ...content));

export const REQUEST = 0xffffffff;
export const LIST = list(typeA(16004));
export const nlri = ({ distinguisher = 1, color = 100, endpoint = '192.0.2.4', pathId } = {}) =>
  hex(pathId === undefined ? '' : int(pathId, 4), '60', int(distinguisher, 4), int(color, 4), ip(endpoint));

/** A valid policy for the headend 192.0.2.2. Any part can be replaced. */
export function policy(content = LIST, parts = {}) {
  const {
    routes = reach(1, 73, ip('192.0.2.1'), nlri(parts)),
    origin = ORIGIN,
    path = EMPTY_PATH,
    targets = target('192.0.2.2'),
    extra = '',
    // An internal peer must send one. A path means an external peer, and `extra` may hold its own.
    localPref = parts.path || /^(..)*4005/.test(hex(extra)) ? '' : LOCAL_PREF,
    encapsulation = tunnel(content),
  } = parts;
  return update([routes, origin, path, localPref, extra, targets, encapsulation]);
}
export const request = (content, parts = {}) =>
  policy(content, { distinguisher: REQUEST, targets: target('192.0.2.1'), ...parts });
export const requestId = (id, flags = 0) => sub(105, int(flags, 2), int(id, 4));
export const withdrawal = (key = {}) => update(unreach(1, 73, nlri(key)));

/** 203.0.113.0/24 or the given third octet, with colors as [color, CO]. */
export function coloredRoute(nextHop, colors, third = 113) {
  const communities = attribute(
    0xc0,
    16,
    colors.map(([color, bits]) => `030b${int(bits << 14, 2)}${int(color, 4)}`),
  );
  return update(
    [ORIGIN, EMPTY_PATH, attribute(0x40, 3, ip(nextHop)), LOCAL_PREF, communities],
    `18 cb00${int(third, 1)}`,
  );
}
