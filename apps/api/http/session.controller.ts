import {
  BadRequestException,
  Controller,
  Delete,
  ForbiddenException,
  Get,
  HttpCode,
  HttpException,
  HttpStatus,
  Post,
  Req,
  Res,
  UnauthorizedException,
} from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Authenticator } from '#libs/access/authenticator';
import { claimedName, SESSION_LENGTH, Users } from '#libs/access/users';
import { InputError } from '#libs/common/input-error';
import { CSRF_HEADER, SESSION_COOKIE, sessionOf } from './credentials.js';
import { SignInThrottle } from './sign-in-throttle.js';

/** Signing in and out is plain HTTP, so that no GraphQL operation is open to strangers. */
@Controller('session')
export class SessionController {
  private readonly throttle = new SignInThrottle();

  constructor(
    private readonly users: Users,
    private readonly authenticator: Authenticator,
  ) {}

  /** The page cannot read its own cookie, so it asks. */
  @Get()
  async check(@Req() request: FastifyRequest) {
    requireOwnPage(request);
    const session = sessionOf(request);
    return { signedIn: !!session && !!(await this.authenticator.identify(session)) };
  }

  @Post()
  @HttpCode(204)
  async signIn(@Req() request: FastifyRequest, @Res({ passthrough: true }) reply: FastifyReply): Promise<void> {
    requireOwnPage(request);
    const wait = this.throttle.take(request.ip, claimedName(request.body), Date.now());
    if (wait) {
      reply.header('retry-after', wait);
      throw new HttpException(`Too many tries. Wait ${wait} seconds, then try again.`, HttpStatus.TOO_MANY_REQUESTS);
    }
    const token = await this.users.signIn(request.body).catch((error: unknown) => {
      throw error instanceof InputError ? new BadRequestException(error.message) : error;
    });
    if (!token) throw new UnauthorizedException('The username or password is wrong.');
    const cookie = { path: '/', httpOnly: true, sameSite: 'strict', secure: request.protocol === 'https' } as const;
    reply.header(
      'set-cookie',
      request.server.serializeCookie(SESSION_COOKIE, token, { ...cookie, maxAge: SESSION_LENGTH / 1000 }),
    );
  }

  @Delete()
  @HttpCode(204)
  async signOut(@Req() request: FastifyRequest, @Res({ passthrough: true }) reply: FastifyReply): Promise<void> {
    requireOwnPage(request);
    const session = sessionOf(request);
    if (session) await this.users.signOut(session.token);
    reply.header('set-cookie', request.server.serializeCookie(SESSION_COOKIE, '', { path: '/', maxAge: 0 }));
  }
}

function requireOwnPage(request: FastifyRequest): void {
  if (!request.headers[CSRF_HEADER]) throw new ForbiddenException(`The ${CSRF_HEADER} header is missing.`);
}
