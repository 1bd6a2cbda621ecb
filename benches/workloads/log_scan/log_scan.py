import re
import sys

PATTERN = re.compile(
    r'^\S+ \S+ \S+ \[\d+/\w+/\d+:(?P<hour>\d\d):[^\]]+\] "(?P<method>[A-Z]+) \S+ [^"]+" (?P<status>\d{3}) (?P<bytes>\d+)'
)


def main() -> None:
    requests: list[int] = [0] * 24
    failures: list[int] = [0] * 24
    bytes_got: list[int] = [0] * 24
    for line in sys.stdin:
        match = PATTERN.match(line)
        if match:
            hour_text, method, status, size = match.groups()
            hour = int(hour_text)
            requests[hour] += 1
            failures[hour] += int(status) >= 400
            if method == "GET":
                bytes_got[hour] += int(size)
    for hour in range(24):
        print(hour, requests[hour], failures[hour], bytes_got[hour])


if __name__ == "__main__":
    main()
