"""The paper's statements as executable claims, and the kernel that checks certificates."""
