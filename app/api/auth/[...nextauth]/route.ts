import NextAuth from "next-auth";
import type { NextRequest } from "next/server";
import { authOptions } from "@/lib/console/auth-options";
import { CLIENT_ADDRESS_HEADER } from "@/lib/console/runtime";

function handle(request: NextRequest, context: { params: Promise<{ nextauth: string[] }> }): Promise<Response> {
  return NextAuth(request, context, authOptions(request.headers.get(CLIENT_ADDRESS_HEADER)!));
}

export { handle as GET, handle as POST };
