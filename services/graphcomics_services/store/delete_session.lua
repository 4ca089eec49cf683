#!lua flags=allow-oom
-- Deletes a session. It is a script because a full Redis refuses every transaction.
-- KEYS: the log, the set of held blobs, the listed sessions, the temporary ones, the loose blobs,
--       and then the session's other keys.
-- ARGV: the workspace's key prefix, the session's id, its entry in the list, the seconds that its
--       blobs stay, and then the channels to wake.
if redis.call("EXISTS", KEYS[1]) == 0 then
  return 0
end
local now = redis.call("TIME")[1]
for _, blob in ipairs(redis.call("SMEMBERS", KEYS[2])) do
  local holders = ARGV[1] .. "holders:" .. blob
  redis.call("SREM", holders, ARGV[2])
  if redis.call("EXISTS", holders) == 0 then
    redis.call("EXPIRE", ARGV[1] .. "blob:" .. blob, ARGV[4])
    redis.call("ZADD", KEYS[5], now, blob)
  end
end
redis.call("DEL", KEYS[1], KEYS[2], unpack(KEYS, 6))
redis.call("ZREM", KEYS[3], ARGV[3])
redis.call("ZREM", KEYS[4], ARGV[2])
for place = 5, #ARGV do
  redis.call("PUBLISH", ARGV[place], "")
end
return 1
