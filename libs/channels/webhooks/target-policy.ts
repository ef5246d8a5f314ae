import ipaddr from 'ipaddr.js';

type Network = ReturnType<typeof ipaddr.parseCIDR>;

/** Everything that is routed on the IPv6 internet. Outside it lie forms that embed an IPv4 address. */
const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');

export const isNetwork = (text: string) => ipaddr.isValidCIDR(text);

/** Where webhooks may go. A channel chooses the URL, and must not be able to reach the operator's own network by it. */
export class TargetPolicy {
  private readonly allowed: readonly Network[];

  /** `allowedNetworks` are in CIDR notation. */
  constructor(allowedNetworks: readonly string[]) {
    this.allowed = allowedNetworks.map((network) => ipaddr.parseCIDR(network));
  }

  /** Why a connection to this IP address is refused, if it is. */
  objection(address: string, protocol: string): string | undefined {
    const parsed = ipaddr.process(address);
    const within = (network: Network) => network[0].kind() === parsed.kind() && parsed.match(network);
    if (this.allowed.some(within)) return undefined;
    if (parsed.range() !== 'unicast' || (parsed.kind() === 'ipv6' && !within(GLOBAL_IPV6))) {
      return 'is not a public address, and is not in BERTH_WEBHOOK_NETWORKS';
    }
    return protocol === 'https:' ? undefined : 'is on the internet, so it must use https';
  }

  /** The same for a URL whose host is an IP address. A name can only be judged when it is resolved. */
  objectionToUrl({ hostname, protocol }: URL): string | undefined {
    const host = hostname.replace(/^\[|\]$/g, '');
    return ipaddr.isValid(host) ? this.objection(host, protocol) : undefined;
  }
}
