#include "app/audio/session.hpp"

#include <cstdlib>

#include <fmt/core.h>
#include <portaudio.h>
#ifdef PINNA_HAS_ALSA
#include <alsa/asoundlib.h>
#endif

#include "dsp/core/errors.hpp"

namespace pinna::audio {
namespace {

/// PortAudio 19.6 aborts when ALSA's configuration has no PCM named "default". One that fails to open is enough.
void ensure_default_pcm() {
#ifdef PINNA_HAS_ALSA
    snd_config_t* pcms = nullptr;
    snd_config_t* entry = nullptr;
    if (snd_config_update() < 0) return;
    if (snd_config_search(snd_config, "pcm", &pcms) < 0) {
        if (snd_config_make_compound(&pcms, "pcm", 0) < 0) return;
        snd_config_add(snd_config, pcms);
    }
    if (snd_config_search(pcms, "default", &entry) == 0) return;
    if (snd_config_imake_string(&entry, "default", "undefined") == 0 && snd_config_add(pcms, entry) < 0) {
        snd_config_delete(entry);
    }
#endif
}

}  // namespace

Session::Session() {
    if (std::getenv("PINNA_AUDIO_DEBUG") == nullptr) mute_.emplace();
    ensure_default_pcm();
    if (const PaError failure = Pa_Initialize(); failure != paNoError) {
        throw dsp::Error(dsp::Code::device_failed, fmt::format("the sound system cannot be used: {}. Run again with "
                                                               "PINNA_AUDIO_DEBUG=1 to see its own messages.",
                                                               describe_error(failure)));
    }
    for (PaDeviceIndex index = 0; index < Pa_GetDeviceCount(); ++index) {
        const PaDeviceInfo& info = *Pa_GetDeviceInfo(index);
        devices_.push_back({.name = info.name,
                            .host_api = Pa_GetHostApiInfo(info.hostApi)->name,
                            .inputs = info.maxInputChannels,
                            .outputs = info.maxOutputChannels,
                            .default_rate = {info.defaultSampleRate},
                            .default_input = index == Pa_GetDefaultInputDevice(),
                            .default_output = index == Pa_GetDefaultOutputDevice()});
    }
}

Session::~Session() {
    Pa_Terminate();
}

std::string describe_error(int code) {
    const char* host_text = code == paUnanticipatedHostError ? Pa_GetLastHostErrorInfo()->errorText : nullptr;
    return host_text != nullptr && *host_text != '\0' ? host_text : Pa_GetErrorText(code);
}

}  // namespace pinna::audio
