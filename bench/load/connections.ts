import { connect, type Socket } from 'node:net';

const HEAD_END = '\r\n\r\n';

/**
 * Keep-alive connections that post to one address, one request at a time on each. The client shares its cores with
 * what it measures, and a general HTTP client takes twice the time, so this one knows only `Content-Length`.
 */
export class Connections {
  private readonly idle: Connection[] = [];
  private readonly queued: ((connection: Connection) => void)[] = [];
  private readonly head: string;
  private opened = 0;

  constructor(
    private readonly url: URL,
    headers: Record<string, string>,
    private readonly most: number,
  ) {
    const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
    this.head = `POST ${url.pathname} HTTP/1.1\r\nhost: ${url.host}\r\n${lines.join('')}content-length: `;
  }

  async post(body: string): Promise<string> {
    const connection = this.idle.pop() ?? (await this.another());
    const answer = await connection.exchange(`${this.head}${Buffer.byteLength(body)}${HEAD_END}${body}`);
    const next = this.queued.shift();
    if (next) next(connection);
    else this.idle.push(connection);
    return answer;
  }

  close(): void {
    for (const { socket } of this.idle) socket.destroy();
  }

  private async another(): Promise<Connection> {
    if (this.opened === this.most) return new Promise((resolve) => this.queued.push(resolve));
    this.opened++;
    return new Connection(this.url);
  }
}

class Connection {
  socket: Socket;
  private received = '';
  private waiting?: { resolve: (body: string) => void; reject: (error: Error) => void };

  constructor(private readonly url: URL) {
    this.socket = this.open();
  }

  exchange(request: string): Promise<string> {
    // The server closes a connection that has been idle for long.
    if (this.socket.destroyed) this.socket = this.open();
    return new Promise((resolve, reject) => {
      this.waiting = { resolve, reject };
      this.socket.write(request);
    });
  }

  private open(): Socket {
    const buffer = Buffer.alloc(2 ** 16);
    const callback = (length: number) => this.receive(buffer.toString('latin1', 0, length));
    const { port, hostname: host } = this.url;
    return connect({ port: Number(port), host, noDelay: true, onread: { buffer, callback } })
      .on('error', (error) => this.waiting?.reject(error))
      .on('close', () => this.waiting?.reject(new Error('The server closed the connection')));
  }

  private receive(chunk: string): true {
    const received = (this.received += chunk);
    const start = received.indexOf(HEAD_END) + HEAD_END.length;
    if (start >= HEAD_END.length && received.length - start === Number(/content-length: (\d+)/i.exec(received)?.[1])) {
      this.received = '';
      this.waiting?.resolve(received.slice(start));
    }
    return true;
  }
}
