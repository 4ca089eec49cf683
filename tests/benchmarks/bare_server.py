"""The peer of an edit: a grpc.aio call that makes one Redis write. Arguments: address, URL."""

import asyncio
import sys

import grpc
import redis.asyncio


async def serve(address, url):
    store = redis.asyncio.Redis.from_url(url)

    async def write(request, context):
        await store.set("bare", request)
        return b""

    handlers = {"Write": grpc.unary_unary_rpc_method_handler(write)}
    server = grpc.aio.server(handlers=[grpc.method_handlers_generic_handler("Bare", handlers)])
    server.add_insecure_port(address)
    await server.start()
    await server.wait_for_termination()


if __name__ == "__main__":
    asyncio.run(serve(*sys.argv[1:]))
