#!lua flags=allow-oom
-- Forgets the blobs that have expired, and drops the oldest loose ones that exceed the budget.
-- KEYS: the loose blobs, and the sizes of all blobs.
-- ARGV: the workspace's key prefix, the budget in bytes, and the age below which a blob stays.
local young = redis.call("TIME")[1] - ARGV[3]
local entries = redis.call("ZRANGE", KEYS[1], 0, -1, "REV", "WITHSCORES")
local total = 0
for place = 1, #entries, 2 do
  local blob = entries[place]
  local key = ARGV[1] .. "blob:" .. blob
  local life = redis.call("TTL", key)
  if life == -1 then -- a session holds it
    redis.call("ZREM", KEYS[1], blob)
  else
    local size = tonumber(redis.call("HGET", KEYS[2], blob) or 0)
    if life == -2 or (total + size > tonumber(ARGV[2]) and tonumber(entries[place + 1]) <= young) then
      redis.call("DEL", key)
      redis.call("ZREM", KEYS[1], blob)
      redis.call("HDEL", KEYS[2], blob)
    else
      total = total + size
    end
  end
end
return total
