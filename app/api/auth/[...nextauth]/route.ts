import NextAuth from "next-auth";
import type { NextRequest } from "next/server";
import { authOptions } from "@/lib/console/auth-options";
import { clientAddressOfRequest } from "@/lib/console/viewer";

async function handle(request: NextRequest, context: { params: Promise<{ nextauth: string[] }> }): Promise<Response> {
  return NextAuth(request, context, authOptions(await clientAddressOfRequest()));
}

export { handle as GET, handle as POST };
