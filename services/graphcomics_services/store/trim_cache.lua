#!lua flags=allow-oom
-- Forgets the blobs that have expired, and drops the oldest loose ones that exceed the budget.
-- A blob that an unfinished job may need is neither dropped nor left to expire.
-- KEYS: the loose blobs, the sizes of all blobs, and the unfinished jobs by their arrival.
-- ARGV: the workspace's key prefix, the budget in bytes, and four durations in seconds:
--   the age below which a blob stays, how far its recorded last use may lag, a loose blob's life,
--   and the shorter life of a deleted session's.
local budget, least_age, lag = tonumber(ARGV[2]), tonumber(ARGV[3]), tonumber(ARGV[4])
local full_life, deleted_life = tonumber(ARGV[5]), tonumber(ARGV[6])
local young = redis.call("TIME")[1] - least_age
local arrival = redis.call("ZRANGE", KEYS[3], 0, 0, "WITHSCORES")[2]
local entries = redis.call("ZRANGE", KEYS[1], 0, -1, "REV", "WITHSCORES")
local total = 0
for place = 1, #entries, 2 do
  local blob, used = entries[place], tonumber(entries[place + 1])
  local key = ARGV[1] .. "blob:" .. blob
  local life = redis.call("TTL", key)
  if life == -1 then -- a session holds it
    redis.call("ZREM", KEYS[1], blob)
  else
    local size = tonumber(redis.call("HGET", KEYS[2], blob) or 0)
    local needed = arrival and used >= arrival - lag - least_age
    if life == -2 or (total + size > budget and used <= young and not needed) then
      redis.call("DEL", key)
      redis.call("ZREM", KEYS[1], blob)
      redis.call("HDEL", KEYS[2], blob)
    else
      total = total + size
      if needed and life > deleted_life and life < full_life - 2 * lag then
        redis.call("EXPIRE", key, full_life - lag - 1) -- so low that its next use is recorded
      end
    end
  end
end
return total
