inet::inet! {
    system Example;

    pub fn twice(lock: std::sync::Mutex<u8>) -> List<std::sync::Mutex<u8>> { [lock, lock] }
}

fn main() {}
