#include "serve_flags.hpp"

#include <cstdio>

#include "console.hpp"
#include "core/error.hpp"
#include "tablet/qr_code.hpp"
#include "tablet/serve_options.hpp"

namespace hw {

void addServeOptions(Command& command, ViewerOptions& viewer) {
    using Text = const std::string&;
    viewer.serve = std::make_shared<ServeOptions>();
    ServeOptions& serve = *viewer.serve;
    const auto listen = [&serve](Text text) {
        const bool portAlone = text.find_first_not_of("0123456789") == std::string::npos;
        if (text.empty() || (!portAlone && (text.find(':') == std::string::npos || text.ends_with(']'))))
            throw InputError("it needs a port. Give PORT or HOST:PORT, such as 8443.");
        serve.listen = Address::parse(portAlone ? "*:" + text : text);
    };
    for (Option option :
         {Option{"--serve", "[HOST:]PORT", "Let tablets and browsers join over HTTPS; by default on every interface",
                 listen},
          Option{"--serve-name", "HOST", "This machine's name in the link; by default its address",
                 [&serve](Text text) { serve.name = Address::parse(text).host; }},
          Option{"--cert", "FILE", "The site's certificate and its chain, in PEM; by default one is made",
                 [&serve](Text text) { serve.certificate = text; }},
          Option{"--cert-key", "FILE", "Its key, unless that is in the same file",
                 [&serve](Text text) { serve.key = text; }},
          switchOption("--qr", "Start with the QR code on the walls, in the window and in the terminal",
                       serve.showsCode),
          switchOption("--tablets-drive", "Let tablets drive time and go to places", serve.mayDrive),
          switchOption("--tablets-what-if", "Let tablets and browsers draw changes and start what-ifs",
                       serve.mayChange)}) {
        option.group = "Tablets";
        command.options.push_back(std::move(option));
    }
}

void checkServeOptions(const ViewerOptions& viewer) {
    const ServeOptions& serve = *viewer.serve;
    if (serve.certificate.empty() && !serve.key.empty()) throw InputError("--cert-key goes with --cert.");
    if (serve.listen.host.empty() &&
        (!serve.name.empty() || !serve.certificate.empty() || serve.showsCode || serve.mayDrive || serve.mayChange))
        throw InputError(
            "--serve-name, --cert, --qr, --tablets-drive and --tablets-what-if are for tablets. Give --serve PORT "
            "too.");
}

void printJoinLink(const std::string& link, bool shown) {
    printLine("Tablets join at " + link);
    if (shown) std::fputs(forTerminal(qrCodeOf(link)).c_str(), stderr);
}

}  // namespace hw
